namespace BashSemantics.Engine.Platform.Unix;

internal sealed unsafe class UnixProcesses(IFileSystem files, UmaskReader umask) : IProcesses
{
    private const int BusyRetries = 10;

    public int HostId => Environment.ProcessId;

    public int HostParentId => LibcProcesses.ParentId();

    public UnixFileMode HostUmask => umask.Read();

    public CpuTimes HostTimes
    {
        get
        {
            long* usage = stackalloc long[UnixChild.UsageLength];
            _ = LibcProcesses.GetUsage(0, usage);
            return UnixChild.ReadTimes(usage);
        }
    }

    public bool TryGetHostLimit(Resource resource, out ResourceLimit limit)
    {
        ResourceLimit native = default;
        bool known = LibcProcesses.GetLimit(Abi.ToNativeResource(resource), &native) == 0;
        limit = new ResourceLimit(Abi.FromNativeLimit(native.Soft), Abi.FromNativeLimit(native.Hard));
        return known;
    }

    public string? FindExecutable(string path) =>
        files.CheckAccess(path, Access.Execute) == Errno.None
        && files.Stat(path, followLink: true, out FileStatus status) == Errno.None
        && status.Kind != FileKind.Directory ? path : null;

    public IReadOnlyList<IChildProcess> FindDescendants(IReadOnlyCollection<int> programs) => Descendant.FindAll(programs);

    public bool ReachesHost(int id) =>
        id is 0 or -1 || id == HostId || id == -LibcProcesses.GroupId()
        || (id > 0 && !Abi.IsMac && Libc.SystemCall(Abi.SysTgkill, HostId, id, 0) == 0);

    public Errno Signal(int id, int signal) => Libc.Check(LibcProcesses.Kill(id, Abi.ToNativeSignal(signal)));

    public Errno Start(ProgramStart start, out IChildProcess? child)
    {
        child = null;
        try
        {
            using var plan = new SpawnPlan(start, files);
            plan.PlaceDescriptors();
            Errno error;
            int id;

            // A program that another thread is starting holds our descriptors for a moment, and one may be this file, just written.
            for (int retries = 0; (error = Spawn(plan, out id)) == Errno.TextBusy && retries < BusyRetries; retries++)
            {
                Thread.Sleep(retries);
            }

            child = error == Errno.None ? new UnixChild(id) : null;
            return error;
        }
        catch (SystemCallException e)
        {
            return e.Error;
        }
    }

    /// <summary><c>posix_spawn</c> cannot set a umask or limits, nor ignore a signal that the host does not.</summary>
    private Errno Spawn(SpawnPlan plan, out int id)
    {
        ProgramStart start = plan.Start;
        bool inheritsSettings = start.Umask == umask.Known && start.Limits.Count == 0;
        if (inheritsSettings && (start.IgnoredSignals & ~Signals.Bit(Signals.Pipe)) == 0)
        {
            return PosixSpawn.Start(plan, out id);
        }

        return CloneSpawn.IsAvailable ? CloneSpawn.Start(plan, out id)
            : inheritsSettings ? PosixSpawn.Start(plan, out id)
            : PosixSpawn.StartWithSettings(plan, out id);
    }
}
