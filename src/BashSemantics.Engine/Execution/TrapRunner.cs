using System.Runtime.CompilerServices;
using BashSemantics.Engine.Platform;
using BashSemantics.Engine.State;
using BashSemantics.Engine.Syntax;

namespace BashSemantics.Engine.Execution;

/// <param name="StatusBefore">What a bare <c>exit</c> or <c>return</c> in the trap gives.</param>
internal sealed record RunningTrap(int Number, int StatusBefore, int FunctionDepth, RunningTrap? Outer)
{
    /// <summary>A subshell of the EXIT trap is not ending, and may have such a trap of its own.</summary>
    public RunningTrap? ForSubshell() => Number == TrapTable.Exit ? null : this with { Outer = Outer?.ForSubshell() };

    public bool Includes(int trap)
    {
        RunningTrap? running = this;
        while (running is not null && running.Number != trap)
        {
            running = running.Outer;
        }

        return running is not null;
    }
}

/// <summary>Decides when traps and <c>set -e</c> fire, and runs the traps.</summary>
internal static class TrapRunner
{
    /// <summary>Runs the DEBUG trap, and tells whether the command should run.</summary>
    public static bool BeforeCommand(Shell shell)
    {
        int status = Run(shell, TrapTable.Debug);
        if (status != Status.Success && shell.Is(Shopt.ExtDebug))
        {
            if (status == Status.Misuse && shell.Frame?.Kind is FrameKind.Function or FrameKind.Sourced)
            {
                shell.Jump(Flow.Return, status);
            }

            return false;
        }

        return shell.Flow == Flow.None;
    }

    /// <summary>As <see cref="BeforeCommand"/>, for the heading of a <c>for</c>, <c>select</c> or <c>case</c>, which it traces.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool BeforeHeading(Shell shell, Command command)
    {
        shell.Line = command.Line;
        return !shell.Is(SetOptions.NeedGeneralPath) || ObserveHeading(shell, command);
    }

    /// <summary>Acts on signals, then on a failure in <c>$?</c>.</summary>
    /// <param name="trapsBefore">The traps when the command began: a function that sets the ERR trap does not fire it.</param>
    public static void AfterCommand(Shell shell, int line, TrapTable trapsBefore)
    {
        int status = shell.Status;
        HandleSignals(shell);
        if (status == Status.Success || shell.ErrorsIgnored > 0 || shell.Flow != Flow.None)
        {
            return;
        }

        if (trapsBefore[TrapTable.Error] is { Length: > 0 })
        {
            shell.Line = line;
            Run(shell, TrapTable.Error);
        }

        if (shell.Is(SetOptions.ErrExit) && shell.Flow == Flow.None)
        {
            ExitOnFailure(shell, status);
        }
    }

    /// <summary>Ends the shell for a failure. The EXIT trap sees the arguments and redirections of this place.</summary>
    public static int ExitInPlace(Shell shell, int status) =>
        shell.Jump(Flow.Exit, shell.UnwindsOnFailure ? status : OnFailure(shell, status));

    /// <summary>As <see cref="OnExit"/>, but the command that failed stays to blame.</summary>
    public static int OnFailure(Shell shell, int status)
    {
        Blame blame = shell.Blame;
        status = OnExit(shell, status);
        shell.Blame = blame;
        return status;
    }

    /// <summary>Runs the traps of the signals that have arrived, or throws if one of them ends the shell.</summary>
    public static void HandleSignals(Shell shell)
    {
        while (shell.Process.HasSignals)
        {
            if (shell.Process.FatalSignal != 0)
            {
                throw new OperationCanceledException();
            }

            ulong pending = shell.Process.TakePending();
            for (int signal = 1; signal <= Signals.Last && shell.Flow != Flow.Exit; signal++)
            {
                if ((pending & Signals.Bit(signal)) == 0)
                {
                    continue;
                }

                if (signal == Signals.Child)
                {
                    RunForEachChild(shell);
                }
                else
                {
                    Run(shell, signal);
                }
            }
        }
    }

    /// <summary>Runs the RETURN trap of a function or sourced file, and gives the status to return.</summary>
    public static int OnReturn(Shell shell, int status, int line)
    {
        if (shell.Flow == Flow.None && !IsRunning(shell, TrapTable.Debug))
        {
            shell.Line = line;
            Run(shell, TrapTable.Return);
        }

        return FunctionCall.TakeReturn(shell, status);
    }

    /// <summary>Runs the EXIT trap, at most once, and gives the status to exit with.</summary>
    public static int OnExit(Shell shell, int status)
    {
        if (shell.Traps[TrapTable.Exit] is not { Length: > 0 } action || shell.DefersExitTrap || IsRunning(shell, TrapTable.Exit))
        {
            return status;
        }

        shell.Status = status;
        shell.Flow = Flow.None;
        shell.ErrorsIgnored = 0;
        shell.Frame = shell.FailedFrame ?? shell.Frame;
        shell.Traps = shell.Traps.With(TrapTable.Exit, null);
        try
        {
            Run(shell, TrapTable.Exit, action);
            return shell.Flow == Flow.Exit ? shell.FlowValue : status;
        }
        catch (ShellAbortException abort)
        {
            return abort.Status;
        }
        finally
        {
            shell.Traps = shell.Traps.With(TrapTable.Exit, null);
        }
    }

    /// <summary>Hides the trap from a function or sourced file, unless that inherits it. Returns the action that it hid.</summary>
    public static string? SetAside(Shell shell, int trap, bool isTraced)
    {
        if (shell.Traps[trap] is not { Length: > 0 } action || IsInherited(shell, trap, isTraced))
        {
            return null;
        }

        shell.Traps = shell.Traps.With(trap, null);
        return action;
    }

    /// <summary>Undoes <see cref="SetAside"/>, except where the function or file set a trap of its own.</summary>
    public static void Restore(Shell shell, int trap, string? hidden)
    {
        if (hidden is not null && shell.Traps[trap] is null)
        {
            shell.Traps = shell.Traps.With(trap, hidden);
        }
    }

    /// <summary>For <c>set -e</c>, where only a subshell's trap still sees the locals.</summary>
    private static void ExitOnFailure(Shell shell, int status)
    {
        if (!shell.IsSubshell && !shell.DefersExitTrap && shell.Traps[TrapTable.Exit] is not null)
        {
            shell.FailedFrame = shell.Frame;
            shell.Variables.RemoveLocals();
        }

        ExitInPlace(shell, status);
    }

    /// <summary>A job that ends while the trap runs gets its turn afterwards.</summary>
    private static void RunForEachChild(Shell shell)
    {
        LogicalProcess process = shell.Process;
        if (process.RunsChildTrap)
        {
            process.MissedChildSignal = true;
            return;
        }

        process.RunsChildTrap = true;
        try
        {
            do
            {
                process.MissedChildSignal = false;
                for (int left = process.TakeEndedChildren(); left > 0 && shell.Flow != Flow.Exit; left--)
                {
                    Run(shell, Signals.Child);
                }
            }
            while (process.MissedChildSignal);
        }
        finally
        {
            process.RunsChildTrap = false;
        }
    }

    private static bool IsRunning(Shell shell, int trap) => shell.Trap?.Includes(trap) == true;

    private static bool IsInherited(Shell shell, int trap, bool isTraced) =>
        trap == TrapTable.Error ? shell.Is(SetOptions.ErrTrace) : isTraced || shell.Is(SetOptions.FuncTrace);

    private static bool ObserveHeading(Shell shell, Command command)
    {
        shell.Command = command;
        if (shell.Is(SetOptions.XTrace))
        {
            Tracer.Line(shell, CommandHeading.Of(command).TrimEnd(' '));
        }

        return !shell.Is(SetOptions.NoExec) && BeforeCommand(shell);
    }

    private static int Run(Shell shell, int trap)
    {
        // A signal's trap may interrupt itself, but DEBUG, ERR and RETURN do not fire inside their own.
        bool isBlocked = trap >= TrapTable.Debug && IsRunning(shell, trap);
        return shell.Traps[trap] is { Length: > 0 } action && !isBlocked ? Run(shell, trap, action) : Status.Success;
    }

    private static int Run(Shell shell, int trap, string action)
    {
        var interrupted = new Interrupted(shell);
        shell.Flow = Flow.None;
        shell.TrappedCommand ??= shell.Command;
        shell.Trap = new RunningTrap(trap, shell.Status, shell.FunctionDepth, shell.Trap);
        if (trap == TrapTable.Exit)
        {
            shell.TraceLevel--;
        }

        try
        {
            return Evaluator.Run(shell, action, Label(trap), firstLine: trap >= TrapTable.Debug ? shell.Line : 1);
        }
        finally
        {
            interrupted.Resume(shell);
        }
    }

    private static string Label(int trap) => trap switch
    {
        TrapTable.Exit => "exit trap",
        TrapTable.Debug => "debug trap",
        TrapTable.Error => "error trap",
        TrapTable.Return => "return trap",
        _ => "trap",
    };

    /// <summary>A trap changes <c>$_</c> but not <c>$?</c>, and a jump that it interrupts goes on unless it makes its own.</summary>
    private readonly struct Interrupted(Shell before)
    {
        private readonly int status = before.Status, commandStatus = before.CommandStatus;
        private readonly int[]? pipeStatus = before.PipeStatus;
        private readonly int line = before.Line, traceLevel = before.TraceLevel;
        private readonly Command? command = before.Command, trappedCommand = before.TrappedCommand;
        private readonly RunningTrap? trap = before.Trap;
        private readonly Blame blame = before.Blame;
        private readonly Flow flow = before.Flow;
        private readonly int flowValue = before.FlowValue;

        public void Resume(Shell shell)
        {
            shell.Status = status;
            shell.CommandStatus = commandStatus;
            shell.PipeStatus = pipeStatus;
            shell.Line = line;
            shell.TraceLevel = traceLevel;
            shell.Command = command;
            shell.TrappedCommand = trappedCommand;

            // What the trap has interrupted stays to blame, whatever the trap does about it. The EXIT trap interrupts nothing.
            if (shell.Trap!.Number != TrapTable.Exit)
            {
                shell.Blame = blame;
            }

            shell.Trap = trap;
            if (shell.Flow == Flow.None)
            {
                shell.Flow = flow;
                shell.FlowValue = flowValue;
            }
        }
    }
}
