using BashSemantics.Engine.Expansion;
using BashSemantics.Engine.Platform;
using BashSemantics.Engine.State;
using BashSemantics.Engine.Syntax;

namespace BashSemantics.Engine.Execution;

/// <summary><c>${ ...; }</c> and <c>${| ...; }</c>: commands that run in this shell, in a scope of their own as a function's do.</summary>
internal static class InShellSubstitution
{
    public static string Run(Shell shell, Substitution command)
    {
        shell.CheckNextLevel();
        shell.Process.MayBecomeProgram = false;
        Node body = CommandSubstitution.Body(shell, command);
        ScopeMark mark = shell.Variables.OpenScope();
        shell.Variables.EnterFunction();
        try
        {
            string value = command.Command.Kind == SubstitutionKind.Reply ? ReplyOf(shell, body) : OutputOf(shell, body);

            // The command that holds the word must not run after an `exit`.
            return shell.Flow == Flow.Exit ? throw new ShellAbortException(AbortScope.Shell, shell.FlowValue) : value;
        }
        finally
        {
            shell.Variables.CloseScope(mark);
        }
    }

    private static string ReplyOf(Shell shell, Node body)
    {
        shell.Variables.Bind(shell.Variables.Scope, Names.Reply);
        RunBody(shell, body);
        return shell.Find(Names.Reply)?.Text ?? "";
    }

    private static string OutputOf(Shell shell, Node body)
    {
        var capture = new OutputCapture(shell.Platform, shell.Limits.CapturedBytes, shell.Process);
        var saved = new SavedDescriptors();
        saved.Replace(shell, 1, capture.Retain());
        try
        {
            RunBody(shell, body);
            shell.Output.Flush();
            return CommandSubstitution.ValueOf(shell, capture.TakeWithoutWaiting(shell.Process.Termination));
        }
        finally
        {
            saved.Restore(shell);
            capture.Release();
        }
    }

    private static void RunBody(Shell shell, Node body)
    {
        (int line, Command? command, string? commandName) = (shell.Line, shell.Command, shell.CommandName);
        bool unwound = shell.UnwindsOnFailure, suspendsErrExit = shell.Is(SetOptions.ErrExit) && !shell.Is(Shopt.Inherit_ErrExit);
        if (suspendsErrExit)
        {
            shell.SetFlag(SetOptions.ErrExit, false);
        }

        shell.UnwindsOnFailure = true;
        shell.TraceLevel++;
        shell.Nesting++;
        shell.InShellSubstitutions++;
        try
        {
            shell.Status = shell.SubstitutionStatus = FunctionCall.TakeReturn(shell, Evaluator.RunRecovering(shell, body));
        }
        finally
        {
            shell.InShellSubstitutions--;
            shell.Nesting--;
            shell.UnwindsOnFailure = unwound;
            shell.TraceLevel--;
            (shell.Line, shell.Command, shell.CommandName) = (line, command, commandName);
            if (suspendsErrExit)
            {
                shell.SetFlag(SetOptions.ErrExit, true);
            }
        }
    }
}
