namespace BashSemantics.Engine.Platform.Unix;

internal sealed unsafe class UnixProcesses(IFileSystem files, UmaskReader umask) : IProcesses
{
    private readonly ProgramStarter starter = new(files, umask);

    public int HostId => Environment.ProcessId;

    public int HostParentId => LibcProcesses.ParentId();

    public UnixFileMode HostUmask => umask.Read();

    public bool HasGroups => true;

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

    public Errno Start(ProgramStart start, out IChildProcess? child)
    {
        Errno error = starter.Start(start, out UnixChild? started);
        child = started;
        return error;
    }

    public IStandIn? StartStandIn(string title, Action<int> relay) => StandIn.Start(starter, title, relay);

    public IReadOnlyList<IChildProcess> FindDescendants(IReadOnlyCollection<int> programs) => Descendant.FindAll(programs);

    public bool ReachesHost(int id) =>
        id is 0 or -1 || id == HostId || id == -LibcProcesses.GroupId()
        || (id > 0 && !Abi.IsMac && Libc.SystemCall(Abi.SysTgkill, HostId, id, 0) == 0);

    public Errno Signal(int id, int signal) => Libc.Check(LibcProcesses.Kill(id, signal));
}
