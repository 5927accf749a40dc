using BashSemantics.Engine.State;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Expansion;

/// <summary><c>~</c>, <c>~user</c>, <c>~+</c>, <c>~-</c> and places in the directory stack.</summary>
internal sealed class TildePlan(string prefix) : ScalarPlan(quoted: true)
{
    public static string? Directory(ShellState shell, string prefix)
    {
        ReadOnlySpan<char> digits = prefix is ['+' or '-', ..] ? prefix.AsSpan(1) : prefix;
        if (Integers.IsDigits(digits) && Integers.TryParse(digits, out long position))
        {
            return StackEntry(shell, prefix[0] == '-' ? shell.DirectoryStack.Length - position : position);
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
        shell.Value("HOME") is { Length: > 1 } home && IsWithin(path, home) ? $"~{path[home.Length..]}" : path;

    public override string Text(ExpansionContext context) => Directory(context, prefix) ?? $"~{prefix}";

    private static bool IsWithin(string path, string directory) =>
        path.StartsWith(directory, StringComparison.Ordinal) && (path.Length == directory.Length || path[directory.Length] == '/');

    private static string? StackEntry(ShellState shell, long position) => position switch
    {
        0 => shell.Value("PWD"),
        > 0 when position <= shell.DirectoryStack.Length => shell.DirectoryStack[position - 1],
        _ => null,
    };
}
