using BashSemantics.Engine.State;
using BashSemantics.Engine.Syntax;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Execution;

/// <summary><c>name() { ... }</c></summary>
internal sealed class DefinitionNode(FunctionDefinition syntax, CompileOptions options) : Node
{
    private static readonly CharacterSet NotInNames = new("$'\"\\`<>");
    private readonly FunctionBody body = new(syntax);

    /// <summary>An error names the last line that the shell has read.</summary>
    private readonly int line = Math.Max(syntax.Line, options.Line);

    public override int Run(Shell shell)
    {
        shell.Line = line;
        if (!shell.Is(SetOptions.NoExec))
        {
            shell.Status = Define(shell, syntax.Name.Text);
            TrapRunner.AfterCommand(shell, syntax.Line, shell.Traps);
        }

        return shell.Status;
    }

    private int Define(Shell shell, string text)
    {
        bool posix = shell.Is(SetOptions.Posix);
        if (NotInNames.IsIn(text) || (posix && !Identifiers.IsValid(text)))
        {
            shell.Report($"`{text}': not a valid identifier");
            return shell.FailOrEndIfPosix(Status.Misuse);
        }

        if (posix && shell.FindBuiltin(text)?.IsSpecial == true)
        {
            shell.Report($"`{text}': is a special builtin");
            return shell.FailOrEndIfPosix(Status.Misuse);
        }

        var name = Name.Of(text);
        VariableFlags flags = shell.Functions[name]?.Flags ?? VariableFlags.None;
        if ((flags & VariableFlags.ReadOnly) != 0)
        {
            shell.Report($"{name}: readonly function");
            return Status.Failure;
        }

        string source = shell.Frame?.Source ?? (shell.InvocationLetters.Contains('s', StringComparison.Ordinal) ? "main" : "environment");
        flags |= shell.Is(SetOptions.AllExport) ? VariableFlags.Exported : 0;
        shell.Functions[name] = new ShellFunction(name, body, source, syntax.Line, flags);
        return Status.Success;
    }
}
