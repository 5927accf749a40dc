using BashSemantics.Engine.Builtins;
using BashSemantics.Engine.Execution;
using BashSemantics.Engine.Platform;
using BashSemantics.Engine.State;

namespace BashSemantics.Engine.Hosting;

/// <summary>
/// A shell that outlives the host's calls. While one runs in it, the host may go on to make others, as in <c>f | g</c>. Those see
/// a stand-in, a copy from when the first began, whose changes the shell takes over afterwards. Callers hold <see cref="Gate"/>.
/// </summary>
internal sealed class Session
{
    private readonly List<Mailbox> attended = [];
    private Shell shell;
    private Shell? standIn;
    private ShellSnapshot? standInAtStart;
    private int shellThread;
    private bool isLent;

    private Session(Shell shell)
    {
        this.shell = shell;
        shell.DefersExitTrap = true;
        Table = shell.Process.Table;
    }

    public SessionGate Gate { get; } = new();

    public ProcessTable Table { get; }

    /// <summary>Serves the calls that run in the shell itself, and holds what its jobs write between them.</summary>
    public Mailbox Mailbox { get; } = new();

    /// <summary>Replaced, never changed: the engine's threads read it.</summary>
    public Dictionary<string, HostCommand> Commands { get; set; } = [];

    /// <summary>The shell that the host may read, write and fork now.</summary>
    public Shell Idle => isLent ? shell : standIn ?? shell;

    public bool IsRunning => standIn is not null;

    public bool IsClosed { get; private set; }

    public static Session Create(IReadOnlyList<string> environment, string directory, ShellSettings settings)
    {
        var runtime = new Runtime(BuiltinCatalog.Instance) { HostPath = ExportedEnvironment.Find(environment, "PATH") ?? "" };
        environment = settings.TakeEnvironment(environment);
        IPlatform platform = HostPlatform.Current;
        var files = new FileContext(platform, directory, platform.Processes.HostUmask, new DescriptorTable());
        Shell shell = ShellFactory.Create(
            new Launch(["bash"], environment, files, runtime, new LogicalProcess(new ProcessTable(), new ProcessGroup())));
        HostDirectory.TryEnter(shell, directory);
        settings.ApplyTo(shell);
        return new Session(shell);
    }

    public Session Copy() => new(Fork(new ProcessTable(), keepsTraps: true, id: 0)) { Commands = Commands };

    /// <summary>A subshell that is a main process of its own.</summary>
    public Shell ForkSubshell() => Fork(Table, keepsTraps: false, id: 0);

    /// <summary>A shell that passes for the session's own.</summary>
    public Shell ForkTwin()
    {
        Shell twin = Fork(Table, keepsTraps: true, Idle.Process.Id);
        twin.DefersExitTrap = true;
        return twin;
    }

    /// <summary>Hands the shell itself to a call, until <see cref="TakeBack"/>.</summary>
    public Shell HandOut()
    {
        standIn = ForkTwin();
        standInAtStart = new ShellSnapshot(standIn);
        return shell;
    }

    /// <summary>Called by the thread that runs the shell.</summary>
    public void NoteShellThread() => shellThread = Environment.CurrentManagedThreadId;

    /// <param name="isLost">True if the call never let go of the shell, whose place the stand-in then takes.</param>
    public void TakeBack(bool isLost)
    {
        if (isLost)
        {
            shell = standIn!;
        }
        else
        {
            standInAtStart!.Changes().ApplyTo(shell);
            standIn!.Files.Descriptors.CloseAll();
        }

        (standIn, standInAtStart, shellThread) = (null, null, 0);
    }

    /// <summary>
    /// If the shell's own thread is the one that waits for the command, the host gets the shell itself until <see cref="EndLoan"/>:
    /// in <c>x=1; registered; echo $y</c> the command sees x and can set y.
    /// </summary>
    public bool TryLend(CommandMessage message)
    {
        if (isLent || message.AskingThread != shellThread)
        {
            return false;
        }

        shell.Ownership.Share();
        standInAtStart!.Changes().ApplyTo(shell);
        standInAtStart = new ShellSnapshot(standIn!);
        return isLent = true;
    }

    public void EndLoan() => isLent = false;

    public void Attend(Mailbox mailbox)
    {
        mailbox.Attend();
        lock (attended)
        {
            attended.Add(mailbox);
        }
    }

    public void Leave(Mailbox mailbox)
    {
        lock (attended)
        {
            attended.Remove(mailbox);
        }

        mailbox.Leave(keepsOutput: mailbox == Mailbox);
    }

    /// <summary>For a job whose call has ended: any call that is running may serve it.</summary>
    public bool TryPost(Message message)
    {
        lock (attended)
        {
            return attended.Count > 0 && attended[^1].TryPost(message);
        }
    }

    /// <summary>Ends the jobs and closes the descriptors. The EXIT trap is a call of its own, which comes first.</summary>
    /// <param name="sparesPrograms">
    /// True when the host is leaving, as a script leaves the programs that it started with <c>&amp;</c>.
    /// </param>
    public void Close(bool sparesPrograms)
    {
        IsClosed = true;
        Mailbox.Leave(keepsOutput: false);
        Idle.Files.Descriptors.CloseAll();
        if (!sparesPrograms)
        {
            ProcessSweep.End(Table, group: null, Signals.Hangup);
            return;
        }

        foreach (IChildProcess process in Table.Running(group: null))
        {
            if (process.Id >= ProcessTable.FirstLogicalId)
            {
                process.Signal(Signals.Kill);
            }
        }
    }

    private Shell Fork(ProcessTable table, bool keepsTraps, int id)
    {
        Shell source = Idle, copy = source.Fork(ForkKind.Detached);
        copy.Process = copy.MainProcess = new LogicalProcess(table, new ProcessGroup()) { Id = id };
        copy.Traps = keepsTraps ? source.Traps : copy.Traps;
        (copy.Nesting, copy.LoopDepth, copy.ErrorsIgnored) = (0, 0, 0);

        // A shell that waits for a registered command has its call's streams, which a copy must not hold open.
        CallStreams.Detach(copy);
        return copy;
    }
}
