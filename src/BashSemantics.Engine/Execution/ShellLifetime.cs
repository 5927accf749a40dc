using System.Runtime.ExceptionServices;
using BashSemantics.Engine.Platform;
using BashSemantics.Engine.State;
using BashSemantics.Engine.Syntax;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Execution;

/// <summary>Runs a shell from its first command to its end: on this thread or on another.</summary>
internal static class ShellLifetime
{
    /// <summary>Runs the body and the EXIT trap, then closes the shell's descriptors.</summary>
    public static ExitState Run(Shell shell, Node body, bool isRoot = false)
    {
        try
        {
            ExitState exit = isRoot ? RunRootBody(shell, body) : RunBody(shell, body);
            CommandSite? culprit = exit.Status == Status.Success ? null : shell.Blame.Site(shell);
            exit = RunExitTrap(shell, exit, isRoot);
            if (shell.Is(SetOptions.History) && !shell.IsSubshell && exit.Signal == 0)
            {
                HistoryFile.Finish(shell);
            }

            shell.Process.Culprit = exit.Status == Status.Success ? null : culprit ?? shell.Blame.Site(shell);
            return exit;
        }
        finally
        {
            shell.Output.Close();
            shell.Files.Descriptors.CloseAll();
            shell.Process.GiveUpId();
        }
    }

    /// <summary>Runs the body until it ends, exits or is killed. A <see cref="LimitException"/> passes: it ends the whole script.</summary>
    public static ExitState RunBody(Shell shell, Node body)
    {
        Ending ending = default;
        try
        {
            int status = body.Run(shell);
            shell.Output.Flush();
            if (shell.ReplacedBy is { } replaced)
            {
                return replaced;
            }

            TrapRunner.HandleSignals(shell);
            return new ExitState((shell.Flow >= Flow.Return ? shell.FlowValue : status) & 0xFF);
        }
        catch (ShellAbortException abort) when (Ends(shell, abort, ref ending))
        {
            ending.Failure?.Throw();
            return new ExitState(ending.Status & 0xFF);
        }
        catch (OperationCanceledException) when (shell.Process.FatalSignal != 0)
        {
            // The stages of a pipeline may still be reading this shell's variables.
            shell.Ownership.Share();
            return shell.ReplacedBy ?? ExitState.Killed(shell.Process.FatalSignal);
        }
    }

    /// <summary>
    /// As <see cref="RunBody"/>, for the shell that the host called. A limit, on whichever thread, kills all that the call started
    /// and becomes this shell's error.
    /// </summary>
    public static ExitState RunRootBody(Shell shell, Node body)
    {
        ExitState exit = default;
        try
        {
            exit = RunBody(shell, body);
        }
        catch (LimitException limit)
        {
            shell.Process.Table.Fail(shell.Process.Group, limit);
        }

        if (shell.Process.Group.Failure is not LimitException exceeded)
        {
            return exit;
        }

        shell.Ownership.Share();
        shell.Process.Group.IsFailureReported = shell.Descriptor(2) is not null;
        shell.Process.Group = new ProcessGroup();
        shell.Process.Revive();
        shell.Report(exceeded.Message);
        return new ExitState(Status.Failure);
    }

    public static ExitState RunExitTrap(Shell shell, ExitState exit, bool isRoot)
    {
        if (shell.Traps[TrapTable.Exit] is null || shell.ReplacedBy is not null || shell.Process.FatalSignal == Signals.Kill)
        {
            return exit;
        }

        try
        {
            if (exit.Signal != 0)
            {
                shell.Process.Revive();
            }

            int status = TrapRunner.OnExit(shell, exit.Signal == 0 ? exit.Code : shell.Status);
            return exit.Signal == 0 ? new ExitState(status & 0xFF) : exit;
        }
        catch (OperationCanceledException) when (shell.Process.FatalSignal != 0)
        {
            return ExitState.Killed(shell.Process.FatalSignal);
        }
        catch (LimitException limit) when (isRoot)
        {
            shell.Report(limit.Message);
            return new ExitState(Status.Failure);
        }
    }

    /// <summary>Runs a subshell on its parent's thread.</summary>
    public static ExitState RunInForeground(Shell parent, Shell child, Node body)
    {
        parent.Process.SetForeground(child.Process);
        try
        {
            return Run(child, body);
        }
        finally
        {
            parent.Process.SetForeground(null);
            parent.AddChildTimes(child.ChildTimes);
            parent.Process.AfterChild();
        }
    }

    public static LogicalProcess Start(Shell child, Node body)
    {
        Start(child.Process, child.Limits, child.Files, () => (Run(child, body), child.ChildTimes));
        return child.Process;
    }

    /// <summary>Runs a process on a thread of its own. Whatever escapes from it fails the host's call, never the host.</summary>
    /// <param name="files">Closed if the process cannot start.</param>
    public static void Start(LogicalProcess process, ShellLimits limits, FileContext files, Func<(ExitState Exit, CpuTimes Times)> work)
    {
        bool started = false;
        try
        {
            // A process that is being ended starts no more, or a function that spawns itself would outrun the signal.
            process.Parent?.Termination.ThrowIfCancellationRequested();
            process.Table.CheckRoom(limits);
            process.Table.Add(process, process.Group);
            WorkerThreads.Run(() => RunToEnd(process, work));
            started = true;
        }
        catch (OutOfMemoryException)
        {
            throw new LimitException($"fork: {Errno.TryAgain.Message()}");
        }
        finally
        {
            if (!started)
            {
                files.Descriptors.CloseAll();
                process.Finish(new ExitState(Status.Failure), default);
            }
        }
    }

    /// <summary>
    /// An exception filter, since that runs before anything is unwound: the EXIT trap may need the locals of where the error was.
    /// </summary>
    private static bool Ends(Shell shell, ShellAbortException abort, ref Ending ending)
    {
        try
        {
            ending = new Ending(abort.EndsInPlace ? TrapRunner.OnFailure(shell, abort.Status) : abort.Status);
        }
        catch (OperationCanceledException) when (shell.Process.FatalSignal != 0)
        {
            ending = new Ending(ExitState.Killed(shell.Process.FatalSignal).Status);
        }
        catch (Exception failure)
        {
            // The runtime drops whatever a filter throws.
            ending = new Ending(abort.Status, ExceptionDispatchInfo.Capture(failure));
        }

        return true;
    }

    private static void RunToEnd(LogicalProcess process, Func<(ExitState Exit, CpuTimes Times)> work)
    {
        (ExitState Exit, CpuTimes Times) result = (new ExitState(Status.Failure), default);
        try
        {
            process.YieldToParent();
            result = work();
        }
        catch (Exception failure)
        {
            process.Table.Fail(process.Group, failure);
        }
        finally
        {
            process.Finish(result.Exit, result.Times);
        }
    }

    private readonly record struct Ending(int Status, ExceptionDispatchInfo? Failure = null);
}
