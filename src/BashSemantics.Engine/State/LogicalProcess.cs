using System.Diagnostics.CodeAnalysis;
using BashSemantics.Engine.Platform;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.State;

/// <summary>
/// What lets a shell or utility that runs on a thread pass for a process: an id, signals and an exit state. Other threads
/// signal it; its own thread notices between commands, or through the two tokens while it is blocked.
/// </summary>
[SuppressMessage("Design", "CA1001", Justification = "The sources have no timer or wait handle to free.")]
internal sealed class LogicalProcess(ProcessTable table, ProcessGroup group) : IChildProcess, ILimitListener
{
    private static readonly TimeSpan LongestWaitForProgram = TimeSpan.FromMilliseconds(500), HeadStart = TimeSpan.FromMilliseconds(3);
    private CancellationTokenSource? termination, interruption;
    private ManualResetEventSlim? ended, awaited;
    private volatile IChildProcess? replacement;
    private volatile LogicalProcess? foreground;
    private volatile bool hasSignals, mayBecomeProgram;
    private volatile ProcessIdentity? identity;
    private ulong pending;
    private int endedChildren;
    private bool isOver;

    public ProcessTable Table { get; } = table;

    public ProcessGroup Group { get; set; } = group;

    /// <summary>Null in the group of the shell that the host started.</summary>
    public JobGroup? JobGroup { get; set; }

    /// <summary>Whether it has run <c>set -m</c> itself. A subshell inherits the option, but not its effect.</summary>
    public bool AskedForJobControl { get; set; }

    /// <summary>Set while the CHLD trap runs, whose own children must not set it off without end.</summary>
    public bool RunsChildTrap { get; set; }

    /// <summary>Whether another child has ended meanwhile.</summary>
    public bool MissedChildSignal { get; set; }

    /// <summary>Whether the CHLD trap of its parent waits for it.</summary>
    public bool IsPartOfChildTrap { get; set; }

    public ulong Ignored { get; set; }

    /// <summary>What <c>nice</c> has added for the programs that it starts.</summary>
    public int AddedNiceness { get; set; }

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

    /// <summary>Given on first use, as most subshells never need one and it may cost a process. The CLI sets its own.</summary>
    public int Id
    {
        get => KnownId is not 0 and int known ? known : IdOwner.ChooseId();
        init => identity = new ProcessIdentity(this) { Known = value };
    }

    /// <summary>0 while nobody has asked for <see cref="Id"/>.</summary>
    public int KnownId => IdOwner.identity?.Known ?? 0;

    /// <summary>The process whose id it has: itself, or one that it has replaced or passes for.</summary>
    [AllowNull]
    public LogicalProcess IdOwner
    {
        get => field ?? this;
        init;
    }

    public IStandIn? StandIn => IdOwner.identity?.StandIn;

    /// <summary>Null for the shell that the host started.</summary>
    public LogicalProcess? Parent { get; private init; }

    /// <summary>Once it has failed: the command that its status comes from, where that is known.</summary>
    public CommandSite? Culprit { get; set; }

    /// <summary>What <c>ps</c> shows for it.</summary>
    public string Title { get; set; } = "bash";

    /// <summary>Its arguments, if it was started as a program.</summary>
    public IReadOnlyList<string>? Command { get; set; }

    public bool IsReplaced => replacement is not null;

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

    /// <summary>Whether children have ended, and no other trapped signal is waiting.</summary>
    public bool HasOnlyEndedChildren => pending == Signals.Bit(Signals.Child) && FatalSignal == 0;

    /// <summary>The lowest trapped signal that is waiting, or 0.</summary>
    public int FirstPending => pending == 0 ? 0 : (int)ulong.TrailingZeroCount(pending) + 1;

    private ProcessIdentity Identity
    {
        get
        {
            lock (this)
            {
                identity ??= new ProcessIdentity(this);
                if (isOver)
                {
                    identity.End();
                }

                return identity;
            }
        }
    }

    /// <summary>The shell that the host started.</summary>
    public LogicalProcess FindRoot()
    {
        LogicalProcess root = this;
        while (root.Parent is { } parent)
        {
            root = parent;
        }

        return root;
    }

    public LogicalProcess CreateChild() =>
        new(Table, Group)
        {
            Ignored = Ignored,
            AddedNiceness = AddedNiceness,
            JobGroup = JobGroup,
            Title = Title,
            Parent = this,
            IsPartOfChildTrap = RunsChildTrap,
        };

    /// <summary>The process that takes this one's place.</summary>
    public LogicalProcess CreateSuccessor() =>
        new(Table, Group)
        {
            Ignored = Ignored,
            AddedNiceness = AddedNiceness,
            JobGroup = JobGroup,
            Title = Title,
            Parent = Parent,
            IdOwner = IdOwner,
        };

    /// <summary><c>$BASHPID</c>. It cannot wait for the program that it is still preparing.</summary>
    public int ReadOwnId()
    {
        mayBecomeProgram = false;
        return Id;
    }

    public void OnExceeded(LimitException limit) => Table.Fail(Group, limit);

    public void Signal(int signal) => Signal(signal, sender: null);

    public void Signal(int signal, LogicalProcess? sender)
    {
        // A program may have stopped the stand-in, and the shell then waits for it.
        if (signal == Signals.Continue && sender is not null && StandIn is { } standIn)
        {
            standIn.Mute(signal, () => Table.System!.Signal(standIn.Id, signal));
        }

        if (LastReplacement() is { } program)
        {
            program.Signal(signal);
        }
        else if (Receive(signal) && !RunsInForeground(sender))
        {
            // A subshell on this thread stands between the process and its end. One that sent the signal may finish.
            for (LogicalProcess? inner = foreground; inner is not null; inner = inner.foreground)
            {
                inner.Signal(inner.replacement is null && (inner.Ignored | inner.Caught) != 0 ? Signals.Kill : signal, inner.foreground);
            }
        }
    }

    /// <summary>For a signal to a group, which each member gets for itself.</summary>
    public void SignalAlone(int signal) => Receive(signal);

    /// <summary>Signals this process and each subshell that it is waiting for, as a terminal would.</summary>
    public void SignalForeground(int signal)
    {
        foreach (LogicalProcess inner in WithForeground())
        {
            inner.Receive(signal);
        }
    }

    /// <summary>This process, the subshell that runs on its thread, and so on.</summary>
    public IEnumerable<LogicalProcess> WithForeground()
    {
        for (LogicalProcess? inner = this; inner is not null; inner = inner.foreground)
        {
            yield return inner;
        }
    }

    /// <summary>Call when a child in the foreground has ended. What it has signalled is then seen before the next command.</summary>
    public void AfterChild()
    {
        CatchUp();
        CountChild(wakes: !RunsChildTrap);
    }

    /// <inheritdoc cref="ProcessIdentity.CatchUp"/>
    public void CatchUp() => IdOwner.identity?.CatchUp();

    /// <summary>How many children have ended since this was last asked, while the CHLD trap was set.</summary>
    public int TakeEndedChildren() => Interlocked.Exchange(ref endedChildren, 0);

    /// <summary>Names the child that runs on this process's thread, or null once it has ended.</summary>
    public void SetForeground(LogicalProcess? child)
    {
        mayBecomeProgram = false;
        foreground?.GiveUpId();
        foreground = child;
        if (hasSignals && FatalSignal != 0)
        {
            child?.Signal(FatalSignal);
        }
    }

    /// <summary>As <c>exec</c>: from now on signals go to the program.</summary>
    public void Become(IChildProcess? program)
    {
        replacement = program;
        if (program is not (null or LogicalProcess))
        {
            IdOwner.Identity.PassTo(program.Id);
        }

        mayBecomeProgram = false;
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
        identity?.Renew();
        lock (this)
        {
            FatalSignal = 0;
            pending = 0;
            endedChildren = 0;
            termination = interruption = null;
            hasSignals = false;
        }
    }

    /// <summary>Call once the process has ended. From then on its id names nothing.</summary>
    public void GiveUpId()
    {
        if (isOver)
        {
            return;
        }

        lock (this)
        {
            isOver = true;
        }

        identity?.End();
    }

    /// <summary>Ends a process that has had a thread of its own.</summary>
    public void Finish(ExitState exit, CpuTimes times)
    {
        GiveUpId();
        lock (this)
        {
            Exit = exit;
            Times = times;
            mayBecomeProgram = false;
            Parent?.CountChild(wakes: !IsPartOfChildTrap);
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

    private bool RunsInForeground(LogicalProcess? process) => process != this && WithForeground().Contains(process);

    /// <param name="wakes">False to count the child only with the next one.</param>
    private void CountChild(bool wakes)
    {
        if ((Caught & Signals.Bit(Signals.Child)) == 0)
        {
            return;
        }

        Interlocked.Increment(ref endedChildren);
        if (wakes)
        {
            Receive(Signals.Child);
        }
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
            if (caught)
            {
                pending |= bit;
            }
            else if (FatalSignal == 0 || signal == Signals.Kill)
            {
                FatalSignal = signal;
            }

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

        return Identity.Choose();
    }
}
