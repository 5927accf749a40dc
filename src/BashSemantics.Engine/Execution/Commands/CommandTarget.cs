using System.Runtime.CompilerServices;
using BashSemantics.Engine.Expansion;
using BashSemantics.Engine.State;

namespace BashSemantics.Engine.Execution;

/// <summary>A simple command after expansion.</summary>
/// <param name="IsFinal">Whether it is all that the shell has to run.</param>
/// <param name="HasScope">Whether the innermost scope was opened for its assignments.</param>
internal readonly record struct CommandCall(
    ArraySegment<string> Words, bool IsFinal = false, bool HasScope = false);

/// <summary>What a command's name means: a function, else a builtin, else a program.</summary>
internal readonly record struct CommandTarget(ShellFunction? Function, Builtin? Builtin)
{
    public bool IsProgram => Function is null && Builtin is null;

    public static CommandTarget Find(Shell shell, string name)
    {
        if (shell.Runtime.Policy?.FindMock(name) is not null)
        {
            return default;
        }

        Builtin? builtin = shell.FindBuiltin(name);
        return new CommandTarget(builtin?.IsSpecial == true && shell.Is(SetOptions.Posix) ? null : shell.Functions.Find(name), builtin);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Run(Shell shell, in CommandCall call)
    {
        if (call.IsFinal)
        {
            BeginFinal(shell);
        }

        if (Function is not null)
        {
            return FunctionCall.Run(shell, Function, call.Words[1..], call.HasScope);
        }

        if (Builtin is not null)
        {
            return new Invocation(shell, Builtin, call.Words) { IsFinal = call.IsFinal, HasScope = call.HasScope }.Run();
        }

        return call.Words[0] is ['%', ..] ? ResumeJob(shell, call) : RunProgram(shell, call);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static int RunProgram(Shell shell, in CommandCall call) =>
        ProgramRunner.Run(shell, new ProgramRequest(call.Words) { ReplacesShell = call.IsFinal });

    /// <summary><c>%1</c> is short for <c>fg %1</c>, and <c>%1 &amp;</c> for <c>bg %1</c>.</summary>
    private static int ResumeJob(Shell shell, in CommandCall call)
    {
        string name = call.IsFinal ? "bg" : "fg";
        return new Invocation(shell, shell.Runtime.Builtins.Find(name)!, (string[])[name, .. call.Words]).Run();
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void BeginFinal(Shell shell)
    {
        shell.FinalCommand = null;
        shell.Process.MayBecomeProgram &= IsProgram || Builtin?.MayReplaceShell == true;
        if (!shell.IsSimpleStage)
        {
            return;
        }

        // `echo $BASH_SUBSHELL | cat` prints 0, but a function in its place sees 1.
        shell.SubshellLevel++;
        if (Function is not null)
        {
            shell.ForgetJobs();
        }
    }
}
