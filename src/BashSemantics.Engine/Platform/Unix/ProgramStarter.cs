namespace BashSemantics.Engine.Platform.Unix;

/// <summary>
/// Chooses how to start a program. <c>posix_spawn</c> does for one that has the host's settings. It cannot set a umask or limits,
/// nor ignore a signal that the host does not: <see cref="CloneSpawn"/> does that on glibc, and <see cref="ShellLauncher"/> elsewhere.
/// </summary>
internal sealed class ProgramStarter(IFileSystem files, UmaskReader umask)
{
    private const int BusyRetries = 10;

    private bool? reportsFailures;
    private ShellLauncher? launcher;

    /// <summary>Under an emulator such as qemu, a child that cannot run its file seems to start, and ends with 127.</summary>
    private bool ReportsFailures => reportsFailures ??= SpawnAndWait(ForHelper("/", "/")) is null;

    /// <summary>The start of one of our own small helpers, which gets nothing of any shell's.</summary>
    public ProgramStart ForHelper(string path, params string[] arguments) =>
        new(path, arguments, [], "/", [], umask.Known, ProgramStart.NoLimits, IgnoredSignals: 0);

    public Errno Start(ProgramStart start, out UnixChild? child)
    {
        child = null;
        bool needsLauncher = !HasHostSettings(start) && !CloneSpawn.IsAvailable;
        if (ExecCheck.Predict(files, start) is not Errno.None and Errno foreseen && (needsLauncher || !ReportsFailures))
        {
            return foreseen;
        }

        if (!needsLauncher)
        {
            return Spawn(start, out child);
        }

        launcher ??= FindLauncher(ShellLauncher.SystemShell);
        return launcher?.Wrap(start) is { } wrapped ? Spawn(wrapped, out child) : Errno.NotSupported;
    }

    /// <summary>Null if there is no such shell.</summary>
    public ShellLauncher? FindLauncher(string shell) =>
        SpawnAndWait(ForHelper(shell, "sh", "-c", ShellLauncher.DialectProbe, shell)) is { Status: <= (int)ShellDialect.Dash } exit
            ? new ShellLauncher(shell, (ShellDialect)exit.Status)
            : null;

    /// <summary>.NET ignores SIGPIPE, so a program can inherit that.</summary>
    private bool HasHostSettings(ProgramStart start) =>
        start.Umask == umask.Known && start.Limits.Count == 0 && (start.IgnoredSignals & ~Signals.Bit(Signals.Pipe)) == 0;

    /// <summary>Null if it did not start.</summary>
    private ExitState? SpawnAndWait(ProgramStart start)
    {
        Spawn(start, out UnixChild? child);
        return child?.WaitUntilGone(CancellationToken.None);
    }

    private Errno Spawn(ProgramStart start, out UnixChild? child)
    {
        child = null;
        try
        {
            using var plan = new SpawnPlan(start);
            plan.PlaceDescriptors();

            // A program that another thread is starting holds our descriptors for a moment, and one may be this file, just written.
            Errno error;
            for (int retries = 0; (error = SpawnOnce(plan, out child)) == Errno.TextBusy && retries < BusyRetries; retries++)
            {
                Thread.Sleep(retries);
            }

            return error;
        }
        catch (SystemCallException failure)
        {
            return failure.Error;
        }
    }

    private Errno SpawnOnce(SpawnPlan plan, out UnixChild? child)
    {
        bool isInit = Environment.ProcessId == 1;
        if (!isInit || !ChildReaper.IsInstalled)
        {
            return CreateChild(plan, keepsHandle: isInit || SignalActions.IsIgnored(Signals.Child), out child);
        }

        Errno error = Errno.None;
        child = ChildReaper.Claim(() => (error = CreateChild(plan, keepsHandle: false, out UnixChild? made)) == Errno.None ? made : null);
        return error;
    }

    /// <param name="keepsHandle">Whether someone else may reap the child, whose status only a handle can then tell.</param>
    private Errno CreateChild(SpawnPlan plan, bool keepsHandle, out UnixChild? child)
    {
        bool needsClone = keepsHandle || plan.Start.MaySetOffTrap || !HasHostSettings(plan.Start) || !PosixSpawn.IsAvailable;
        if (CloneSpawn.IsAvailable && needsClone)
        {
            return CloneSpawn.Start(plan, keepsHandle, out child);
        }

        Errno error = PosixSpawn.Start(plan, out int id);
        child = error == Errno.None ? new UnixChild(id, keepsHandle ? ProcessHandle.Open(id) : ProcessHandle.None) : null;
        return error;
    }
}
