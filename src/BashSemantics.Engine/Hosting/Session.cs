using BashSemantics.Engine.Builtins;
using BashSemantics.Engine.Execution;
using BashSemantics.Engine.Hosting.Calls;
using BashSemantics.Engine.Hosting.Commands;
using BashSemantics.Engine.Hosting.Values;
using BashSemantics.Engine.Platform;
using BashSemantics.Engine.State;

namespace BashSemantics.Engine.Hosting;

internal enum SessionPhase
{
    /// <summary>No call is running in the shell, and the host works on it directly.</summary>
    Idle,

    /// <summary>A call has the shell. The host works on a stand-in, whose changes the shell takes over afterwards.</summary>
    Running,

    /// <summary>The shell is waiting for the host, which works on it directly until it lets the shell go on.</summary>
    Lent,

    Closed,
}

/// <summary>
/// A shell that outlives the host's calls. The host works on it through <see cref="Open"/>, and runs code in it with a
/// <see cref="Call"/>.
/// </summary>
internal sealed class Session
{
    private readonly SessionGate gate = new();
    private Shell shell;
    private Shell? standIn;
    private ShellSnapshot? standInAtStart;
    private int shellThread;

    private Session(Shell shell, ISessionHost host)
    {
        this.shell = shell;
        Host = host;
        Table = shell.Process.Table;
    }

    public ISessionHost Host { get; }

    public SessionPhase Phase { get; private set; }

    /// <summary>Null unless the session shares its directory and exports with the host.</summary>
    public HostLink? Link { get; private init; }

    /// <summary>How long clean-up may take after a stop.</summary>
    public TimeSpan Grace { get; private init; } = ProcessSweep.UsualGrace;

    public string WorkingDirectory => VisibleShell.WorkingDirectory;

    /// <summary>The options of <c>set -o</c> that are on.</summary>
    public string[] Options => Array.FindAll(OptionNames.Set, name => VisibleShell.Is(OptionNames.FindSet(name)));

    public required SessionCommands Commands { get; init; }

    public ProcessTable Table { get; }

    public SessionMail Mail { get; } = new();

    /// <summary>The shell that the host may read, write and fork now.</summary>
    public Shell VisibleShell => Phase == SessionPhase.Running ? standIn! : shell;

    /// <summary>The shell before the host or any script had set anything.</summary>
    private ShellSnapshot? Start { get; init; }

    /// <summary>Starts from the process's environment and the host's location.</summary>
    public static Session Create(ISessionHost host, ShellSettings settings, LinkKind link = LinkKind.None)
    {
        var environment = new HostEnvironment();
        string directory = host.Location ?? HostPath.ToShell(Environment.CurrentDirectory);
        Shell shell = CreateShell(environment.Entries, directory, settings);
        PathStyles.Apply(shell, PathStyles.Parse(Environment.GetEnvironmentVariable(PathStyles.Variable)));
        var start = new ShellSnapshot(shell);
        settings.ApplyTo(shell);
        shell.DefersExitTrap = true;
        return new Session(shell, host)
        {
            Start = start,
            Commands = new SessionCommands(CommandTable.Empty, settings.AllowsProgram),
            Link = link == LinkKind.None ? null : new HostLink(environment, directory, link),
            Grace = settings.Grace ?? ProcessSweep.UsualGrace,
        };
    }

    /// <summary>Of the settings it takes only the environment.</summary>
    public static Shell CreateShell(IReadOnlyList<string> environment, string directory, ShellSettings settings)
    {
        var runtime = new Runtime(BuiltinCatalog.Instance) { HostPath = ExportedEnvironment.Find(environment, "PATH") ?? "" };
        environment = settings.TakeEnvironment(environment);
        IPlatform platform = HostPlatform.Current;
        var files = new FileContext(platform, directory, platform.Processes.HostUmask, new DescriptorTable());
        var process = new LogicalProcess(new ProcessTable(platform.Processes), new ProcessGroup());
        Shell shell = ShellFactory.Create(new Launch(["bash"], environment, files, runtime, process));
        HostDirectory.TryEnter(shell, directory);
        return shell;
    }

    /// <summary>Waits for the session's other users, and brings a linked session up to date.</summary>
    /// <exception cref="HostException">The session is closed, or stays busy.</exception>
    public SessionAccess Open(CancellationToken cancellation)
    {
        gate.Enter(Host.CurrentUser, cancellation);
        var access = new SessionAccess(this, gate);
        try
        {
            if (Phase == SessionPhase.Closed)
            {
                throw new HostException(HostError.SessionRemoved, $"The bash session '{Host.Name}' has been removed.");
            }

            Link?.Pull(this);
            Host.OnOpened(access);
            return access;
        }
        catch
        {
            access.Dispose();
            throw;
        }
    }

    /// <summary>An independent session with the same state, and no link.</summary>
    public Session Copy(ISessionHost host, CancellationToken cancellation)
    {
        using SessionAccess access = Open(cancellation);
        Shell copy = Fork(new ProcessTable(Table.System), keepsTraps: true);
        copy.DefersExitTrap = true;
        return new Session(copy, host) { Commands = Commands.Copy(), Grace = Grace, Start = Start };
    }

    /// <summary>One of this session's shells that is paused, as a session that is lent to the host until <see cref="CloseView"/>.</summary>
    public Session ViewOf(Shell paused, ISessionHost host) => new(paused, host) { Commands = Commands, Phase = SessionPhase.Lent };

    public void CloseView() => Phase = SessionPhase.Closed;

    /// <summary>Whether the variable is as the shell or the process's environment gave it.</summary>
    public bool IsInherited(string name)
    {
        var known = Name.Of(name);
        Variable? now = VisibleShell.Variables[known], atStart = Start?[known];
        return now is not null && (now.Has(VariableFlags.Dynamic) || HostEnvironment.IsShellsOwn(name)
            || (atStart is not null && ShellValue.Of(atStart).HasSameContent(ShellValue.Of(now))) || Link?.HasGiven(name, now.Text) == true);
    }

    /// <summary>Lets the host follow what has changed in the session.</summary>
    public void Publish(ShellChanges changes, bool announcesFunctions = true)
    {
        Link?.Push(this, changes);
        if (announcesFunctions && changes.Functions.Count > 0)
        {
            Host.OnFunctionsChanged(changes.DescribeFunctions(VisibleShell));
        }
    }

    /// <summary>A subshell that is a main process of its own.</summary>
    public Shell ForkSubshell() => Fork(Table, keepsTraps: false);

    /// <summary>A shell that passes for the session's own.</summary>
    public Shell ForkTwin()
    {
        Shell twin = Fork(Table, keepsTraps: true, VisibleShell.Process.IdOwner);
        twin.DefersExitTrap = true;
        return twin;
    }

    /// <summary>From <see cref="SessionPhase.Idle"/> to <see cref="SessionPhase.Running"/>: hands the shell itself to a call.</summary>
    public Shell BeginCall()
    {
        standIn = ForkTwin();
        standInAtStart = new ShellSnapshot(standIn);
        Phase = SessionPhase.Running;
        return shell;
    }

    /// <summary>Called by the thread that runs the shell.</summary>
    public void NoteShellThread() => shellThread = Environment.CurrentManagedThreadId;

    /// <param name="isLost">True if the call never let go of the shell, whose place the stand-in then takes.</param>
    public void EndCall(bool isLost)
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

        standIn = null;
        standInAtStart = null;
        shellThread = 0;
        Phase = SessionPhase.Idle;
    }

    /// <summary>
    /// If the thread that waits for the host is the shell's own, the host gets the shell until <see cref="EndLoan"/>: in
    /// <c>x=1; registered; echo $y</c> the command sees x and can set y.
    /// </summary>
    public bool TryLend(int waitingThread)
    {
        if (Phase != SessionPhase.Running || waitingThread != shellThread)
        {
            return false;
        }

        shell.Ownership.Share();
        standInAtStart!.Changes().ApplyTo(shell);
        standInAtStart = new ShellSnapshot(standIn!);
        Phase = SessionPhase.Lent;
        return true;
    }

    public void EndLoan() => Phase = SessionPhase.Running;

    /// <summary>Ends the jobs and closes the descriptors. The EXIT trap is a call of its own, which comes first.</summary>
    public void Close()
    {
        CloseShell();
        ProcessSweep.End(Table, group: null, Signals.Hangup, Grace);
        Commands.Launchers.Close();
    }

    /// <summary>
    /// For a host that is leaving. The EXIT trap runs with nobody to take its output or serve its commands, and programs run on, as
    /// those do that a script started with <c>&amp;</c>, unless they would then find a real program in the place of a mock. A session
    /// that someone else is using is left alone.
    /// </summary>
    public void CloseUnattended()
    {
        if (!gate.TryEnter(new object()))
        {
            return;
        }

        if (shell.Traps[TrapTable.Exit] is { Length: > 0 })
        {
            ScriptWorker.RunUnattended(this, new ExitTrapScript());
        }

        if (Commands.Table.Mocks.Count > 0)
        {
            ProcessSweep.End(Table, group: null, Signals.Hangup, Grace);
        }

        CloseShell();
        Commands.Launchers.Close();
        foreach (IChildProcess process in Table.Running(group: null))
        {
            if (process is LogicalProcess { IsProgram: false })
            {
                process.Signal(Signals.Kill);
            }
        }

        gate.Exit();
    }

    private void CloseShell()
    {
        Phase = SessionPhase.Closed;
        Mail.Own.Leave(keepsOutput: false);
        shell.Files.Descriptors.CloseAll();
        shell.Process.IdOwner.GiveUpId();
    }

    private Shell Fork(ProcessTable table, bool keepsTraps, LogicalProcess? idOwner = null)
    {
        Shell source = VisibleShell, copy = source.Fork(ForkKind.Detached);
        copy.Process = copy.MainProcess = new LogicalProcess(table, new ProcessGroup()) { IdOwner = idOwner };
        if (keepsTraps)
        {
            copy.Traps = source.Traps;
        }

        copy.Nesting = copy.LoopDepth = copy.ErrorsIgnored = 0;

        // A shell that waits for a registered command has its call's streams, which a copy must not hold open.
        StandardStreams.Detach(copy);
        return copy;
    }
}
