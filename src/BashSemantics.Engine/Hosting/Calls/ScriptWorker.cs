using BashSemantics.Engine.Execution;
using BashSemantics.Engine.Hosting.Commands;
using BashSemantics.Engine.Hosting.Watches;
using BashSemantics.Engine.Platform;
using BashSemantics.Engine.State;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Hosting.Calls;

/// <summary>
/// The far side of a <see cref="Call"/>: runs its script on a worker thread, and holds it to the timeout, the grace and the limits.
/// </summary>
[System.Diagnostics.CodeAnalysis.SuppressMessage("Design", "CA1001", Justification = "Release frees the timers.")]
internal sealed class ScriptWorker
{
    /// <summary>The time that stragglers, such as the <c>cat</c> of <c>tee >(cat)</c>, get to end by themselves.</summary>
    private const int LingerMilliseconds = 200;

    /// <summary>How long the host may take to hear of a Ctrl+C that a program has died of.</summary>
    private const int InterruptDelayMilliseconds = 1000;

    private readonly Session session;
    private readonly CallRequest request;
    private readonly ShellLease lease;
    private readonly StandardStreams streams;
    private readonly CallLine line;
    private readonly TimeSpan grace;
    private readonly ProcessGroup group = new();
    private readonly CancellationTokenSource stopping = new();
    private readonly MemoryWatch memory = new();
    private Alarm? deadline, memoryCheck;
    private TerminalInterrupt? terminal;
    private HashSet<string>? filesWarnedOf;
    private volatile bool hasEnded;

    /// <exception cref="HostException">The call cannot start.</exception>
    public ScriptWorker(Session session, CallRequest request)
    {
        this.session = session;
        this.request = request;
        grace = request.Settings.Grace ?? session.Grace;
        lease = new ShellLease(session, request);
        Mailbox = lease.IsSessionsOwn ? session.Mail.Own : new Mailbox();
        line = new CallLine(session, Mailbox, group, Shell.Limits, stopping.Token);
        try
        {
            streams = new StandardStreams(Shell, request, Mailbox, Fail);
        }
        catch (HostException)
        {
            lease.Release(isLost: false);
            throw;
        }
    }

    public Mailbox Mailbox { get; }

    public InputFeed? Input => streams.Input;

    /// <summary>The host's thread may look at it before <see cref="Start"/> and after the end.</summary>
    public Shell Shell => lease.Shell;

    /// <inheritdoc cref="ShellLease.AtStart"/>
    public ShellSnapshot AtStart => lease.AtStart;

    public bool HasEnded => hasEnded;

    public int Status { get; private set; } = Execution.Status.Failure;

    /// <inheritdoc cref="ProcessGroup.HasRunProgram"/>
    public bool HasRunProgram => group.HasRunProgram;

    public bool TimedOut { get; private set; }

    /// <inheritdoc cref="CallResult.Culprit"/>
    public CommandSite? Culprit { get; private set; }

    /// <summary>True if the terminal's Ctrl+C has stopped the call, which the host may not have heard of yet.</summary>
    public bool WasInterrupted => terminal?.HasArrived == true && stopping.IsCancellationRequested;

    /// <summary>Cancelled when the call is told to stop.</summary>
    public CancellationToken Stopping => stopping.Token;

    /// <summary>How long a call that was told to stop may stay silent before it is given up.</summary>
    public int PatienceMilliseconds => (int)(grace + ProcessSweep.LongestDeath).TotalMilliseconds;

    /// <summary>The shell has its grace, then its jobs have theirs, and each may be slow to die.</summary>
    private TimeSpan LostAfter => (2 * grace) + (3 * ProcessSweep.LongestDeath);

    private LimitException? Limit => group.Failure is OutOfMemoryException ? MemoryWatch.Exceeded() : group.Failure as LimitException;

    /// <summary>Runs a script in the session for a short while, with no host to take its output or serve its commands.</summary>
    public static void RunUnattended(Session session, Script script)
    {
        var worker = new ScriptWorker(session, new CallRequest(script, Isolation.None, new ShellSettings()) { Input = InputSource.Empty });
        worker.Start(terminal: null);
        worker.WaitForEnd(TimeSpan.FromSeconds(3) + worker.grace, output: null);
        worker.Abandon(Signals.Kill);
        worker.Release();
    }

    /// <summary>What has failed the call, on any of its threads. A limit does not count: that is the script's own error.</summary>
    public Exception? Judge() => line.Judge() is { } failure && Limit is null ? failure : null;

    public void PauseClock()
    {
        lock (stopping)
        {
            deadline?.Pause();
        }
    }

    public void ResumeClock()
    {
        lock (stopping)
        {
            deadline?.Resume();
        }
    }

    /// <param name="terminal">Given where the script shares the host's terminal.</param>
    public void Start(TerminalInterrupt? terminal)
    {
        this.terminal = terminal;
        Shell.Process.Revive();
        Shell.Process.Group = group;
        session.Table.Add(Shell.Process, group);
        session.Mail.Attend(Mailbox);
        Shell.Runtime = Shell.Runtime with
        {
            Policy = new ProgramPolicy(session.Commands, line, Shell.Runtime.Utilities, request),
            HasMocks = session.Commands.Table.Mocks.Count > 0,
            Observer = Watch.Attach(request.Watches, line),
            Scripts = Shell.Runtime.Scripts with { OnAmbiguousEncoding = WarnOfEncoding },
            CatchUpOnSignals = terminal is null ? null : CatchUpOnInterrupt,
        };
        lock (stopping)
        {
            memoryCheck = new Alarm(MemoryWatch.Period, WatchMemory, Fail);
            if (request.Timeout is { } timeout)
            {
                deadline = new Alarm(timeout, () => Stop(Signals.Interrupt, timedOut: true), Fail);
            }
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
            deadline?.Dispose();
            deadline = new Alarm(grace, Kill, Fail);
            ProcessSweep.AdoptDescendants(session.Table, group);
            stopping.Cancel();

            // To many programs a second Ctrl+C means that they must not clean up.
            session.Table.SignalAll(group, signal, sparesPrograms: signal == Signals.Interrupt && terminal?.HasArrived == true);
        }

        Mailbox.Ring();
    }

    /// <summary>Stops the call and waits for its end. The host's commands are refused meanwhile.</summary>
    /// <param name="output">Takes what the script still writes. Without it, that is dropped.</param>
    public void Abandon(int signal, Action<OutputStream, byte[]>? output = null)
    {
        Stop(signal);
        WaitForEnd(LostAfter, output);
    }

    /// <summary>Returns what has changed in the session, if the call ran in it.</summary>
    public ShellChanges? Release()
    {
        // The call was abandoned, which must not let a test pass.
        if (line.Judge() is HostException unreported)
        {
            session.Commands.KeepFault(unreported);
        }

        lock (stopping)
        {
            deadline?.Dispose();
            memoryCheck?.Dispose();
            deadline = memoryCheck = null;
            session.Mail.Leave(Mailbox);
            return lease.Release(isLost: !hasEnded);
        }
    }

    private void WaitForEnd(TimeSpan longest, Action<OutputStream, byte[]>? output)
    {
        if (output is null)
        {
            Mailbox.Leave(keepsOutput: false);
        }

        for (long end = Blocking.Deadline(longest); Blocking.Remaining(end) > 0;)
        {
            int rings = Mailbox.Rings;
            bool wasOver = hasEnded;
            switch (Mailbox.Take())
            {
                case OutputMessage written:
                    output?.Invoke(written.Stream, written.Bytes);
                    break;
                case { } other:
                    other.Refuse();
                    break;
                case null when wasOver:
                    return;
                default:
                    Mailbox.Wait(rings, Blocking.Slice);
                    break;
            }
        }
    }

    private void WarnOfEncoding(string path)
    {
        lock (stopping)
        {
            if ((filesWarnedOf ??= []).Add(path))
            {
                Mailbox.TryPost(new EncodingMessage(path));
            }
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

    private void Fail(Exception failure) => line.Fail(failure);

    private void WatchMemory()
    {
        LimitException? exceeded = memory.Look();
        lock (stopping)
        {
            if (exceeded is null)
            {
                memoryCheck?.Set(MemoryWatch.Period);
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
        if (!hasEnded && terminal!.WaitForArrival(isSuspect ? InterruptDelayMilliseconds : 0))
        {
            Stop(Signals.Interrupt);
        }
    }

    private void RunBody()
    {
        try
        {
            if (lease.IsSessionsOwn)
            {
                session.NoteShellThread();
            }

            Shell.Command = null;
            Shell.Blame = default;
            Node script = request.Script.ToNode();
            ExitState exit = request.Isolation == Isolation.None
                ? ShellLifetime.RunRootBody(Shell, script)
                : ShellLifetime.Run(Shell, script, isRoot: true);
            Status = exit.Status;
            if (Status != 0 || TimedOut)
            {
                Culprit = (request.Isolation == Isolation.None ? null : Shell.Process.Culprit) ?? Shell.Blame.Site(Shell);
            }
        }
        finally
        {
            Detach();
        }
    }

    private void Detach()
    {
        StandardStreams.Detach(Shell);
        session.Table.Remove(Shell.Process);
        Shell.Flow = Flow.None;
        Shell.ReplacedBy = null;
        Shell.UnwindsOnFailure = false;
        Shell.LoopDepth = Shell.ErrorsIgnored = 0;
        Shell.Status = Status;
    }

    /// <summary>A session's jobs run on between calls; any other call's output is complete only when its jobs have closed it.</summary>
    private void Linger()
    {
        if (request.Isolation != Isolation.None && group.Failure is null)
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
            Mailbox.Write(OutputStream.Error, ByteString.ToBytes($"{Shell.ScriptName}: {limit.Message}\n"), CancellationToken.None);
            Status = Execution.Status.Failure;
        }
    }

    private void Sweep()
    {
        bool isCutShort = stopping.IsCancellationRequested || group.Failure is not null;

        // On Windows the signal below ends a program outright, so one that has had Ctrl+C gets its grace first.
        int patience = OperatingSystem.IsWindows() && WasInterrupted ? (int)grace.TotalMilliseconds : LingerMilliseconds;
        if (isCutShort && !ProcessSweep.WaitUntilEmpty(session.Table, group, patience))
        {
            // Background jobs ignore Ctrl+C.
            ProcessSweep.End(session.Table, group, Signals.Terminate, grace);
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
