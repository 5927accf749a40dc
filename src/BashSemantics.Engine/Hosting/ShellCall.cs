using BashSemantics.Engine.Execution;
using BashSemantics.Engine.Platform;
using BashSemantics.Engine.State;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Hosting;

/// <summary>
/// One call, running on a worker thread. The host takes messages from <see cref="Mailbox"/> until the <see cref="EndMessage"/>,
/// reads the outcome, and calls <see cref="Release"/>; or it gives up with <see cref="Abandon"/> first.
/// </summary>
[System.Diagnostics.CodeAnalysis.SuppressMessage("Design", "CA1001", Justification = "Release frees the timer.")]
internal sealed class ShellCall
{
    /// <summary>The time that stragglers, such as the <c>cat</c> of <c>tee >(cat)</c>, get to end by themselves.</summary>
    private const int LingerMilliseconds = 200;

    /// <summary>How long the host may take to hear of a Ctrl+C that a program has died of.</summary>
    private const int InterruptDelayMilliseconds = 1000;

    private const int LostAfterMilliseconds = 5 * ProcessSweep.GraceMilliseconds;

    private readonly Session session;
    private readonly CallRequest request;
    private readonly CallShell place;
    private readonly CallStreams streams;
    private readonly ProcessGroup group = new();
    private readonly CancellationTokenSource stopping = new();
    private readonly MemoryWatch memory = new();
    private Timer? timer, memoryTimer;
    private volatile bool hasEnded;

    /// <exception cref="HostException">The call cannot start.</exception>
    public ShellCall(Session session, CallRequest request)
    {
        (this.session, this.request) = (session, request);
        place = new CallShell(session, request);
        Mailbox = place.IsSessionsOwn ? session.Mailbox : new Mailbox();
        streams = new CallStreams(Shell, request, Mailbox, Fail);
        Shell.Runtime = Shell.Runtime with
        {
            RegisteredCommands = new HostCommandCatalog(session, Mailbox, Shell.Limits, Fail),
            Scripts = Shell.Runtime.Scripts with { OnAmbiguousEncoding = path => Mailbox.TryPost(new EncodingMessage(path)) },
        };
    }

    public Mailbox Mailbox { get; }

    public InputFeed? Input => streams.Input;

    /// <summary>The host may look at it before <see cref="Start"/> and after the end.</summary>
    public Shell Shell => place.Shell;

    public int Status { get; private set; } = Execution.Status.Failure;

    public bool TimedOut { get; private set; }

    /// <summary>Set where the script shares the host's terminal.</summary>
    public TerminalInterrupt? Terminal { get; set; }

    /// <summary>A bug of ours, on any of the call's threads.</summary>
    public Exception? Failure => Limit is null ? group.Failure : null;

    /// <summary>True if the terminal's Ctrl+C has stopped the call, which the host may not have heard of yet.</summary>
    public bool WasInterrupted => Terminal?.HasArrived == true && stopping.IsCancellationRequested;

    /// <summary>Cancelled when the call is told to stop.</summary>
    public CancellationToken Stopping => stopping.Token;

    private LimitException? Limit => group.Failure is OutOfMemoryException ? MemoryWatch.Exceeded() : group.Failure as LimitException;

    public ShellChanges ScriptChanges() => place.ScriptChanges();

    public void Start()
    {
        Shell.Process.Revive();
        Shell.Process.Group = group;
        session.Table.Add(Shell.Process, group);
        session.Attend(Mailbox);
        Shell.Runtime = Shell.Runtime with { CatchUpOnSignals = Terminal is null ? null : CatchUpOnInterrupt };
        lock (stopping)
        {
            memoryTimer = Schedule(WatchMemory, TimeSpan.FromMilliseconds(MemoryWatch.PeriodMilliseconds));
            timer = request.Timeout is { } timeout ? Schedule(() => Stop(Signals.Interrupt, timedOut: true), timeout) : null;
        }

        try
        {
            WorkerThreads.Run(Run);
        }
        catch (OutOfMemoryException failure)
        {
            group.Failure = new InvalidOperationException("No thread could be started.", failure);
            Detach();
            End();
        }
    }

    /// <summary>Signals all that the call started, and kills it after a grace. Any thread may call this.</summary>
    public void Stop(int signal, bool timedOut = false)
    {
        lock (stopping)
        {
            if (hasEnded || stopping.IsCancellationRequested)
            {
                return;
            }

            TimedOut = timedOut;
            timer?.Dispose();
            timer = Schedule(Kill, TimeSpan.FromMilliseconds(ProcessSweep.GraceMilliseconds));
            ProcessSweep.AdoptDescendants(session.Table, group);
            stopping.Cancel();

            // To many programs a second Ctrl+C means that they must not clean up.
            session.Table.SignalAll(group, signal, sparesPrograms: signal == Signals.Interrupt && Terminal?.HasArrived == true);
        }

        Mailbox.Ring();
    }

    /// <summary>Stops the call and waits for its end. Its output is dropped.</summary>
    public void Abandon(int signal)
    {
        Stop(signal);
        WaitUnattended(TimeSpan.FromMilliseconds(LostAfterMilliseconds));
    }

    /// <summary>Waits for the end, or for so long. The call's output is dropped, and its registered commands are refused.</summary>
    public void WaitUnattended(TimeSpan longest)
    {
        Mailbox.Leave(keepsOutput: false);
        long deadline = Blocking.Deadline(longest);
        for (int rings = Mailbox.Rings; !hasEnded && Blocking.Remaining(deadline) > 0; rings = Mailbox.Rings)
        {
            Mailbox.Wait(rings, Blocking.Slice);
        }
    }

    /// <summary>Returns what has changed in the session, if the call ran in it.</summary>
    public ShellChanges? Release()
    {
        lock (stopping)
        {
            timer?.Dispose();
            memoryTimer?.Dispose();
            memoryTimer = null;
            session.Leave(Mailbox);
            return place.Release(isLost: !hasEnded);
        }
    }

    private void Run()
    {
        try
        {
            Guard(RunBody);
            Guard(Linger);
            Guard(Sweep);
        }
        finally
        {
            End();
        }
    }

    private void Guard(Action work)
    {
        try
        {
            work();
        }
        catch (Exception failure)
        {
            Fail(failure);
        }
    }

    private void Fail(Exception failure) => session.Table.Fail(group, failure);

    /// <summary>An exception that escaped from a timer would end the host.</summary>
    private Timer Schedule(Action work, TimeSpan delay) => new(
        _ =>
        {
            try
            {
                Guard(work);
            }
            catch (OutOfMemoryException)
            {
                // There was no room to end the call with, and its own threads are about to find the same.
            }
        },
        null, delay, Timeout.InfiniteTimeSpan);

    private void WatchMemory()
    {
        LimitException? exceeded = memory.Look();
        lock (stopping)
        {
            if (exceeded is null)
            {
                memoryTimer?.Change(MemoryWatch.PeriodMilliseconds, Timeout.Infinite);
            }
            else if (!hasEnded)
            {
                Fail(exceeded);
            }
        }
    }

    /// <summary>
    /// Ctrl+C ends a program at once, and comes to the shell by way of the host. In <c>make; make install</c> it must not come too late.
    /// </summary>
    private void CatchUpOnInterrupt(ExitState program)
    {
        bool isSuspect = program.Status == ExitState.Killed(Signals.Interrupt).Status;
        if (!hasEnded && Terminal!.WaitForArrival(isSuspect ? InterruptDelayMilliseconds : 0))
        {
            Stop(Signals.Interrupt);
        }
    }

    private void RunBody()
    {
        try
        {
            if (place.IsSessionsOwn)
            {
                session.NoteShellThread();
            }

            Status = (request.Place == CallPlace.Session
                ? ShellLifetime.RunRootBody(Shell, request.Body)
                : ShellLifetime.Run(Shell, request.Body, isRoot: true)).Status;
        }
        finally
        {
            Detach();
        }
    }

    private void Detach()
    {
        CallStreams.Detach(Shell);
        session.Table.Remove(Shell.Process);
        (Shell.Flow, Shell.ReplacedBy, Shell.LoopDepth, Shell.ErrorsIgnored, Shell.Status) = (Flow.None, null, 0, 0, Status);
    }

    /// <summary>A session's jobs run on between calls; any other call's output is complete only when its jobs have closed it.</summary>
    private void Linger()
    {
        if (request.Place != CallPlace.Session && group.Failure is null)
        {
            streams.WaitClosed(stopping.Token);
        }
        else if (Shell.Jobs.All.Count == 0)
        {
            ProcessSweep.WaitUntilEmpty(session.Table, group, LingerMilliseconds);
        }

        // A job that outlived the shell reached this one, or the shell had given its standard error away, as `exec` does.
        if (Limit is { } limit && !group.IsFailureReported)
        {
            Mailbox.Write(2, ByteString.ToBytes($"{Shell.ScriptName}: {limit.Message}\n"), CancellationToken.None);
            Status = Execution.Status.Failure;
        }
    }

    private void Sweep()
    {
        bool isCutShort = stopping.IsCancellationRequested || group.Failure is not null;
        if (isCutShort && !ProcessSweep.WaitUntilEmpty(session.Table, group, LingerMilliseconds))
        {
            // Background jobs ignore Ctrl+C.
            ProcessSweep.End(session.Table, group, Signals.Terminate);
        }

        streams.Drain();
        Input?.Abandon();
        if (isCutShort)
        {
            streams.Break();
        }
    }

    private void End()
    {
        lock (stopping)
        {
            hasEnded = true;
            Mailbox.TryPost(new EndMessage());
            Mailbox.Ring();
        }
    }

    private void Kill()
    {
        lock (stopping)
        {
            if (!hasEnded)
            {
                ProcessSweep.AdoptDescendants(session.Table, group);
                session.Table.Kill(group);
                session.Table.Kill(Shell.Process.Group);
            }
        }
    }
}
