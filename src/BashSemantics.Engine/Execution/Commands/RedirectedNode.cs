using BashSemantics.Engine.State;
using BashSemantics.Engine.Syntax;

namespace BashSemantics.Engine.Execution;

internal sealed class RedirectedNode(RedirectedCommand syntax, CompileOptions options) : Node
{
    private readonly Redirector redirector = new(syntax.Redirections);
    private readonly Node body = CommandCompiler.Compile(syntax.Body, options);

    /// <summary>An error names the last line that the shell has read, which for a top-level loop is its <c>done</c>.</summary>
    private readonly int line = Math.Max(syntax.Line, options.Line);

    public override int Run(Shell shell)
    {
        shell.Line = line;
        if (shell.Is(SetOptions.NoExec))
        {
            return Status.Success;
        }

        if (redirector.Apply(shell) is not { } saved)
        {
            shell.Status = Status.Failure;
            TrapRunner.AfterCommand(shell, line, shell.Traps);
            return Status.Failure;
        }

        if (shell.FinalCommand == this && shell.KeepsFinalRedirections)
        {
            saved.Discard();
        }

        try
        {
            return body.Run(shell);
        }
        finally
        {
            saved.Restore(shell);
        }
    }
}
