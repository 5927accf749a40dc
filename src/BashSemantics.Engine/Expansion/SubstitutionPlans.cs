using BashSemantics.Engine.State;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Expansion;

internal sealed class CommandSubstitutionPlan(Substitution command, bool quoted) : ScalarPlan(quoted)
{
    public override string Text(ExpansionContext context) => context.SubstituteOutput(command);
}

internal sealed class ProcessSubstitutionPlan(Substitution command, bool isInput) : ScalarPlan(quoted: true)
{
    public override string Text(ExpansionContext context) => context.SubstituteProcess(command, isInput);
}

internal sealed class ArithmeticSubstitutionPlan(ArithmeticPlan expression, bool quoted) : ScalarPlan(quoted)
{
    public override string Text(ExpansionContext context) => Integers.ToText(expression.Evaluate(context));

    public override Scalar Value(ExpansionContext context) => new(expression.Evaluate(context));
}

internal sealed class InvalidPlan(string message) : ScalarPlan(quoted: false)
{
    public override string Text(ExpansionContext context) => throw context.Abort(message);
}

internal sealed class TildePlan(string prefix) : ScalarPlan(quoted: true)
{
    public static string? Directory(ShellState shell, string prefix)
    {
        ReadOnlySpan<char> digits = prefix is ['+' or '-', ..] ? prefix.AsSpan(1) : prefix;
        if (Integers.IsDigits(digits) && Integers.TryParse(digits, out long position))
        {
            position = prefix[0] == '-' ? shell.DirectoryStack.Length - position : position;
            return position == 0 ? shell.Value("PWD") : position > 0 && position <= shell.DirectoryStack.Length ? shell.DirectoryStack[position - 1] : null;
        }

        return prefix switch
        {
            "" => shell.Value("HOME") ?? shell.Platform.Machine.FindUser(shell.Platform.Machine.UserId)?.Home,
            "+" => shell.Value("PWD"),
            "-" => shell.Value("OLDPWD"),
            _ => shell.Platform.Machine.FindUser(prefix)?.Home,
        };
    }

    /// <summary>For a path that is a value, not a word.</summary>
    public static string ExpandStart(ShellState shell, string path) =>
        path.Split('/')[0] is ['~', .. string user] && Directory(shell, user) is { } home ? home + path[(user.Length + 1)..] : path;

    /// <summary>Writes the home directory at the start of a path as a tilde.</summary>
    public static string Abbreviate(ShellState shell, string path) =>
        shell.Value("HOME") is { Length: > 1 } home && path.StartsWith(home, StringComparison.Ordinal)
        && (path.Length == home.Length || path[home.Length] == '/') ? $"~{path[home.Length..]}" : path;

    public override string Text(ExpansionContext context) => Directory(context, prefix) ?? $"~{prefix}";
}
