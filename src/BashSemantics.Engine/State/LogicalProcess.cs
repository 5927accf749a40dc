using BashSemantics.Engine.Platform;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.State;

/// <summary>
/// What lets a shell or utility that runs on a thread pass for a process: an id, signals and an exit state. Other threads
/// signal it; its own thread notices between commands, or through the two tokens while it is blocked.
/// </summary>
[System.Diagnostics.CodeAnalysis.SuppressMessage("Design", "CA1001", Justification = "The sources have no timer or wait handle to free.")]
internal sealed class LogicalProcess(ProcessTable table, ProcessGroup group) : IChildProcess, ILimitListener
{
    private static readonly TimeSpan LongestWaitForProgram = TimeSpan.FromMilliseconds(500), HeadStart = TimeSpan.FromMilliseconds(3);
    private CancellationTokenSource? termination, interruption;
    private ManualResetEventSlim? ended, awaited;
    private IChildProcess? replacement;
    private volatile LogicalProcess? foreground;
    private volatile bool hasSignals, mayBecomeProgram;
    private ulong pending;
    private int id;

    public ProcessTable Table { get; } = table;

    public ProcessGroup Group { get; set; } = group;

    public ulong Ignored { get; set; }

    public ulong Caught { get; set; }

    /// <summary>A shell survives SIGQUIT, although its subshells and programs do not.</summary>
    public bool SurvivesQuit { get; set; }

    public bool HasSignals => hasSignals;

    /// <summary>The signal that is ending the process, or 0.</summary>
    public int FatalSignal { get; private set; }

    /// <summary>Set while a background command has yet to show whether it is a plain program, whose real id <c>$!</c> should be.</summary>
    public bool MayBecomeProgram
    {
        get => mayBecomeProgram;
        set => mayBecomeProgram = value;
    }

    /// <summary>Cancelled by a signal that ends the process.</summary>
    public CancellationToken Termination => (termination ?? CreateSource(ref termination, onlyFatal: true)).Token;

    /// <summary>Cancelled by a trapped signal too, for <c>read</c> and <c>wait</c>.</summary>
    public CancellationToken Interruption => (interruption ?? CreateSource(ref interruption, onlyFatal: false)).Token;

    /// <summary>Given on first use, as most subshells never need one. The CLI sets the real one.</summary>
    public int Id
    {
        get => id != 0 ? id : ChooseId();
        init => id = value;
    }

    /// <summary>Null for the shell that the host started.</summary>
    public LogicalProcess? Parent { get; private init; }

    /// <summary>Once it has failed: the command that its status comes from, where that is known.</summary>
    public CommandSite? Culprit { get; set; }

    public bool HasId => id != 0;

    /// <summary>Whether a real program has taken its place.</summary>
    public bool IsProgram => LastReplacement() is not (null or LogicalProcess);

    public ExitState? Exit
    {
        get
        {
            lock (this)
            {
                return field;
            }
        }

        private set;
    }

    public CpuTimes Times { get; private set; }

    /// <summary>The lowest trapped signal that is waiting, or 0.</summary>
    public int FirstPending => pending == 0 ? 0 : (int)ulong.TrailingZeroCount(pending) + 1;

    /// <param name="inheritsId">True for the process that takes this one's place.</param>
    public LogicalProcess CreateChild(bool inheritsId = false) =>
        new(Table, Group) { Ignored = Ignored, Id = inheritsId ? id : 0, Parent = inheritsId ? Parent : this };

    public void OnExceeded(LimitException limit) => Table.Fail(Group, limit);

    public void Signal(int signal) => Signal(signal, sender: null);

    public void Signal(int signal, LogicalProcess? sender)
    {
        if (LastReplacement() is { } program)
        {
            program.Signal(signal);
        }
        else if (signal != 0 && Receive(signal) && !RunsInForeground(sender))
        {
            // A subshell on this thread stands between the process and its end. One that sent the signal may finish.
            for (LogicalProcess? inner = foreground; inner is not null; inner = inner.foreground)
            {
                inner.Signal(inner.replacement is null && (inner.Ignored | inner.Caught) != 0 ? Signals.Kill : signal, inner.foreground);
            }
        }
    }

    /// <summary>Signals this process and each subshell that it is waiting for, as a terminal would.</summary>
    public void SignalForeground(int signal)
    {
        for (LogicalProcess? inner = this; inner is not null; inner = inner.foreground)
        {
            inner.Receive(signal);
        }
    }

    /// <summary>Names the child that runs on this process's thread, or null once it has ended.</summary>
    public void SetForeground(LogicalProcess? child)
    {
        mayBecomeProgram = false;
        foreground = child;
        if (hasSignals && FatalSignal != 0)
        {
            child?.Signal(FatalSignal);
        }
    }

    /// <summary>As <c>exec</c>: from now on signals go to the program.</summary>
    public void Become(IChildProcess? program)
    {
        lock (this)
        {
            replacement = program;
            id = id == 0 && program is not (null or LogicalProcess) ? program.Id : id;
            mayBecomeProgram = false;
        }

        if (FatalSignal != 0)
        {
            program?.Signal(FatalSignal);
        }
    }

    /// <summary>Takes the trapped signals that have arrived.</summary>
    public ulong TakePending()
    {
        lock (this)
        {
            ulong taken = pending;
            pending = 0;
            interruption = null;
            hasSignals = FatalSignal != 0;
            return taken;
        }
    }

    /// <summary>Lets the process run again after a fatal signal: for its EXIT trap, or for a session's next call.</summary>
    public void Revive()
    {
        lock (this)
        {
            FatalSignal = 0;
            pending = 0;
            termination = interruption = null;
            hasSignals = false;
        }
    }

    public void Finish(ExitState exit, CpuTimes times)
    {
        lock (this)
        {
            Exit = exit;
            Times = times;
            mayBecomeProgram = false;
            ended?.Set();
        }
    }

    /// <summary>Call before the process starts: <see cref="YieldToParent"/> will then pause it.</summary>
    public void GiveParentHeadStart() => awaited = new ManualResetEventSlim(false, spinCount: 0);

    /// <summary>A fork takes long enough that in <c>echo a &amp; echo b</c> the parent comes first, and scripts lean on that.</summary>
    public void YieldToParent() => awaited?.Wait(HeadStart);

    public ExitState Wait(CancellationToken cancellation)
    {
        awaited?.Set();
        lock (this)
        {
            ended ??= new ManualResetEventSlim(Exit is not null);
        }

        ended.Wait(cancellation);
        return Exit!.Value;
    }

    /// <summary><c>exec "$0"</c> makes a chain of any length, and whoever sends a signal may have a small stack.</summary>
    private IChildProcess? LastReplacement()
    {
        IChildProcess? last = replacement;
        while (last is LogicalProcess { replacement: { } next })
        {
            last = next;
        }

        return last;
    }

    private bool RunsInForeground(LogicalProcess? process)
    {
        LogicalProcess? inner = foreground;
        while (inner is not null && inner != process)
        {
            inner = inner.foreground;
        }

        return inner is not null;
    }

    /// <summary>Returns whether the signal ends the process.</summary>
    private bool Receive(int signal)
    {
        ulong bit = signal == 0 ? 0 : Signals.Bit(signal);
        bool caught = signal != Signals.Kill && (Caught & bit) != 0;
        bool fatal = signal == Signals.Kill || (!caught && (Ignored & bit) == 0 && Signals.IsFatalByDefault(signal)
            && !(signal == Signals.Quit && SurvivesQuit));
        if (!caught && !fatal)
        {
            return false;
        }

        CancellationTokenSource? toTerminate, toInterrupt;
        lock (this)
        {
            pending |= caught ? bit : 0;
            FatalSignal = fatal && (FatalSignal == 0 || signal == Signals.Kill) ? signal : FatalSignal;
            hasSignals = true;
            toTerminate = fatal ? termination : null;
            toInterrupt = interruption;
        }

        toTerminate?.Cancel();
        toInterrupt?.Cancel();
        return fatal;
    }

    private CancellationTokenSource CreateSource(ref CancellationTokenSource? slot, bool onlyFatal)
    {
        lock (this)
        {
            slot ??= new CancellationTokenSource();
            if (onlyFatal ? FatalSignal != 0 : hasSignals)
            {
                slot.Cancel();
            }

            return slot;
        }
    }

    private int ChooseId()
    {
        if (mayBecomeProgram)
        {
            awaited?.Set();
            SpinWait.SpinUntil(() => !mayBecomeProgram, LongestWaitForProgram);
        }

        Interlocked.CompareExchange(ref id, replacement?.Id ?? Table.NextId(), 0);
        return id;
    }

    /// <summary>The process with that id among this one and the subshells that it is waiting for.</summary>
    public LogicalProcess? FindInForeground(int wanted)
    {
        LogicalProcess? inner = this;
        while (inner is not null && inner.id != wanted)
        {
            inner = inner.foreground;
        }

        return inner;
    }
}
