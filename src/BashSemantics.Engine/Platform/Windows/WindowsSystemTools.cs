using System.Runtime.InteropServices;

namespace BashSemantics.Engine.Platform.Windows;

internal sealed unsafe class WindowsSystemTools(IPlatform platform, WindowsPaths paths) : ISystemTools
{
    private const string Kernel = "kernel32.dll";
    private const int BlockSize = 4096;

    public int Niceness => 0;

    public Errno GetDetails(string path, bool followLink, out FileDetails? details)
    {
        details = null;
        Errno error = platform.Files.Stat(path, followLink, out FileStatus status);
        if (error == Errno.None)
        {
            long? born = null;
            if (status.Kind is FileKind.Regular or FileKind.Directory)
            {
                born = (File.GetCreationTimeUtc(paths.ToApi(path)) - DateTime.UnixEpoch).Ticks * TimeSpan.NanosecondsPerTick;
            }

            details = new FileDetails(BlockSize, born, default);
        }

        return error;
    }

    public Errno GetVolume(string path, out VolumeStatus? volume)
    {
        volume = null;
        Errno error = platform.Files.Stat(path, followLink: true, out FileStatus status);
        if (error != Errno.None)
        {
            return error;
        }

        string native = paths.ToApi(path);
        long available, total, free;
        fixed (char* folder = status.Kind == FileKind.Directory ? native : Path.GetDirectoryName(native))
        {
            error = Win32.Check(GetDiskFreeSpaceExW(folder, &available, &total, &free));
        }

        if (error == Errno.None)
        {
            volume = new VolumeStatus(BlockSize, total / BlockSize, free / BlockSize, available / BlockSize) { Id = status.Device };
        }

        return error;
    }

    public List<Mount> ListMounts() => PortableFacts.ListMounts(platform.Files);

    public Errno SetLinkOwner(string path, uint user, uint group)
    {
        bool changesNothing = user is WindowsMachine.OnlyId or uint.MaxValue && group is WindowsMachine.OnlyId or uint.MaxValue;
        return changesNothing ? platform.Files.Stat(path, followLink: false, out _) : Errno.NotSupported;
    }

    public Errno SetLength(OpenFile file, long length)
    {
        const int EndOfFileInformation = 6;
        return file is WindowsRegularFile
            ? Win32.Check(Win32.SetFileInformationByHandle(file.GetHandleForProgram(), EndOfFileInformation, &length, sizeof(long)))
            : Errno.InvalidArgument;
    }

    public Errno SetTimes(OpenFile file, long? accessed, long? modified)
    {
        if (file is not WindowsRegularFile)
        {
            return Errno.None;
        }

        long read = WindowsStatus.ToFileTime(accessed ?? 0);
        long written = WindowsStatus.ToFileTime(modified ?? 0);
        return Win32.Check(
            Win32.SetFileTime(file.GetHandleForProgram(), null, accessed is null ? null : &read, modified is null ? null : &written));
    }

    public Errno Synchronize(OpenFile file) =>
        file is WindowsRegularFile ? Win32.Check(FlushFileBuffers(file.GetHandleForProgram())) : Errno.None;

    /// <summary>Windows' locks bar reading and writing, so this one covers a single byte far beyond the end of any file.</summary>
    public Errno TryLock(OpenFile file, FileLock kind)
    {
        const int AtOnce = 1, Exclusive = 2, LockViolation = 33;
        if (file is not WindowsRegularFile)
        {
            return Errno.NotSupported;
        }

        nint handle = file.GetHandleForProgram();
        var place = new OverlappedRequest { Offset = (long)int.MaxValue << 32 };
        _ = UnlockFileEx(handle, 0, 1, 0, &place);
        if (kind == FileLock.None || LockFileEx(handle, kind == FileLock.Exclusive ? AtOnce | Exclusive : AtOnce, 0, 1, 0, &place) != 0)
        {
            return Errno.None;
        }

        int error = Marshal.GetLastSystemError();
        return error == LockViolation ? Errno.TryAgain : Win32.ToErrno(error);
    }

    public string? TerminalName(OpenFile file) => file.IsTerminal ? "/dev/tty" : null;

    public (int Columns, int Rows)? TerminalSize(OpenFile file)
    {
        const int Left = 5, Top = 6, Right = 7, Bottom = 8;
        short* screen = stackalloc short[11];
        if (!file.IsTerminal || GetConsoleScreenBufferInfo(file.GetHandleForProgram(), screen) == 0)
        {
            return null;
        }

        return (screen[Right] - screen[Left] + 1, screen[Bottom] - screen[Top] + 1);
    }

    public uint? FindGroupId(string name) => platform.Machine.FindUser(name)?.GroupId;

    public List<uint> GroupsOf(UserAccount user) => [user.GroupId];

    public List<ProcessFacts> ListProcesses() => PortableFacts.ListProcesses(WindowsMachine.OnlyId, WindowsMachine.OnlyId)
        .ConvertAll(facts => facts with { ParentId = ParentOf(facts.Id) });

    public Errno SetNiceness(int processId, int niceness)
    {
        const uint SetInformation = 0x200, Idle = 0x40, BelowNormal = 0x4000, Normal = 0x20, AboveNormal = 0x8000;
        nint process = Win32.OpenProcess(SetInformation, 0, processId);
        if (process == 0)
        {
            return Win32.LastError;
        }

        Errno error =
            Win32.Check(SetPriorityClass(process, niceness switch { < 0 => AboveNormal, 0 => Normal, < 15 => BelowNormal, _ => Idle }));
        Win32.Close(process);
        return error;
    }

    /// <summary>0 for a process that may not be asked.</summary>
    private static int ParentOf(int id)
    {
        const int QueryLimitedInformation = 0x1000, Fields = 6;
        nint process = Win32.OpenProcess(QueryLimitedInformation, 0, id);
        if (process == 0)
        {
            return 0;
        }

        nint* basics = stackalloc nint[Fields];
        bool known = Win32.NtQueryInformationProcess(process, 0, basics, Fields * sizeof(nint), null) == 0;
        Win32.Close(process);
        return known ? (int)basics[Fields - 1] : 0;
    }

    [DllImport(Kernel)]
    private static extern int GetDiskFreeSpaceExW(char* folder, long* available, long* total, long* free);

    [DllImport(Kernel)]
    private static extern int FlushFileBuffers(nint file);

    [DllImport(Kernel)]
    private static extern int LockFileEx(nint file, int flags, int reserved, int lengthLow, int lengthHigh, OverlappedRequest* place);

    [DllImport(Kernel)]
    private static extern int UnlockFileEx(nint file, int reserved, int lengthLow, int lengthHigh, OverlappedRequest* place);

    [DllImport(Kernel)]
    private static extern int GetConsoleScreenBufferInfo(nint console, short* screen);

    [DllImport(Kernel)]
    private static extern int SetPriorityClass(nint process, uint priority);
}
