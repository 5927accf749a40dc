using System.Runtime.InteropServices;

namespace BashSemantics.Engine.Platform.Unix;

/// <summary>The C library's calls for files and users. <see cref="LastError"/> must be read before any other call.</summary>
internal static unsafe class Libc
{
    public const string Library = "libc";

    public static Errno LastError => Abi.ToErrno(Marshal.GetLastSystemError());

    /// <summary>The outcome of a call that returns -1 on failure.</summary>
    public static Errno Check(nint result) => result < 0 ? LastError : Errno.None;

    // Apple's Arm64 passes variadic arguments on the stack, where the ninth of an ordinary call goes.
    public static int Open(byte* path, int flags, int mode) =>
        Abi.IsMac && Abi.IsArm ? OpenPadded(path, flags, 0, 0, 0, 0, 0, 0, mode) : OpenPlain(path, flags, mode);

    public static int Control(int descriptor, int command, int argument = 0) =>
        Abi.IsMac && Abi.IsArm
            ? ControlPadded(descriptor, command, 0, 0, 0, 0, 0, 0, argument)
            : ControlPlain(descriptor, command, argument);

    // On macOS for x64 the plain names keep the layouts with 32-bit inodes.
    public static nint StatAt(byte* path, byte* status, int flags) =>
        !Abi.IsMac ? SystemCall(Abi.SysFstatat, Abi.CurrentDirectory, (nint)path, (nint)status, flags)
        : Abi.IsArm ? StatAtPlain(Abi.CurrentDirectory, path, status, flags)
        : StatAtInode64(Abi.CurrentDirectory, path, status, flags);

    public static nint Stat(int descriptor, byte* status)
    {
        const int emptyPathMeansDescriptor = 0x1000;
        byte emptyPath = 0;
        return !Abi.IsMac ? SystemCall(Abi.SysFstatat, descriptor, (nint)(&emptyPath), (nint)status, emptyPathMeansDescriptor)
            : Abi.IsArm ? StatPlain(descriptor, status)
            : StatInode64(descriptor, status);
    }

    public static nint OpenDirectory(byte* path) => Abi.IsMac && !Abi.IsArm ? OpenDirectoryInode64(path) : OpenDirectoryPlain(path);

    public static byte* ReadDirectory(nint stream) => Abi.IsMac && !Abi.IsArm ? ReadDirectoryInode64(stream) : ReadDirectoryPlain(stream);

    /// <summary>The address of a function, or 0 if this C library lacks it.</summary>
    public static nint Find(string name) =>
        NativeLibrary.TryGetExport(NativeLibrary.GetMainProgramHandle(), name, out nint address) ? address : 0;

    // Linux only, where variadic integers travel as ordinary ones do.
    [DllImport(Library, EntryPoint = "syscall")]
    public static extern nint SystemCall(nint number, nint a, nint b, nint c = 0, nint d = 0, nint e = 0, nint f = 0);

    [DllImport(Library, EntryPoint = "read")]
    public static extern nint Read(int descriptor, byte* buffer, nint count);

    [DllImport(Library, EntryPoint = "write")]
    public static extern nint Write(int descriptor, byte* bytes, nint count);

    [DllImport(Library, EntryPoint = "close")]
    public static extern int Close(int descriptor);

    [DllImport(Library, EntryPoint = "lseek")]
    public static extern long Seek(int descriptor, long offset, int origin);

    [DllImport(Library, EntryPoint = "poll")]
    public static extern int Poll(PollRequest* requests, nuint count, int milliseconds);

    [DllImport(Library, EntryPoint = "pipe")]
    public static extern int Pipe(int* ends);

    [DllImport(Library, EntryPoint = "pipe2")]
    public static extern int Pipe(int* ends, int flags);

    [DllImport(Library, EntryPoint = "tee")]
    public static extern nint Tee(int source, int target, nint count, uint flags);

    [DllImport(Library, EntryPoint = "isatty")]
    public static extern int IsTerminal(int descriptor);

    [DllImport(Library, EntryPoint = "tcgetattr")]
    public static extern int GetTerminalSettings(int descriptor, byte* settings);

    [DllImport(Library, EntryPoint = "tcsetattr")]
    public static extern int SetTerminalSettings(int descriptor, int when, byte* settings);

    [DllImport(Library, EntryPoint = "access")]
    public static extern int Access(byte* path, int access);

    [DllImport(Library, EntryPoint = "closedir")]
    public static extern int CloseDirectory(nint stream);

    [DllImport(Library, EntryPoint = "readlink")]
    public static extern nint ReadLink(byte* path, byte* buffer, nint size);

    [DllImport(Library, EntryPoint = "realpath")]
    public static extern byte* RealPath(byte* path, byte* buffer);

    [DllImport(Library, EntryPoint = "mkdir")]
    public static extern int MakeDirectory(byte* path, int mode);

    [DllImport(Library, EntryPoint = "mkfifo")]
    public static extern int MakeFifo(byte* path, int mode);

    [DllImport(Library, EntryPoint = "symlink")]
    public static extern int SymbolicLink(byte* target, byte* path);

    [DllImport(Library, EntryPoint = "linkat")]
    public static extern int LinkAt(int fromDirectory, byte* from, int toDirectory, byte* to, int flags);

    [DllImport(Library, EntryPoint = "unlink")]
    public static extern int Unlink(byte* path);

    [DllImport(Library, EntryPoint = "rmdir")]
    public static extern int RemoveDirectory(byte* path);

    [DllImport(Library, EntryPoint = "rename")]
    public static extern int Rename(byte* from, byte* to);

    [DllImport(Library, EntryPoint = "chmod")]
    public static extern int ChangeMode(byte* path, int mode);

    [DllImport(Library, EntryPoint = "fchmod")]
    public static extern int ChangeMode(int descriptor, int mode);

    [DllImport(Library, EntryPoint = "chown")]
    public static extern int ChangeOwner(byte* path, uint user, uint group);

    [DllImport(Library, EntryPoint = "utimensat")]
    public static extern int SetTimesAt(int directory, byte* path, long* times, int flags);

    [DllImport(Library, EntryPoint = "uname")]
    public static extern int SystemName(byte* names);

    /// <param name="categories">The mask of <c>LC_CTYPE</c> is 1 on Linux and 2 on macOS.</param>
    [DllImport(Library, EntryPoint = "newlocale")]
    public static extern nint NewLocale(int categories, byte* name, nint basis);

    [DllImport(Library, EntryPoint = "freelocale")]
    public static extern void FreeLocale(nint locale);

    [DllImport(Library, EntryPoint = "getuid")]
    public static extern uint UserId();

    [DllImport(Library, EntryPoint = "geteuid")]
    public static extern uint EffectiveUserId();

    [DllImport(Library, EntryPoint = "getegid")]
    public static extern uint EffectiveGroupId();

    [DllImport(Library, EntryPoint = "getgroups")]
    public static extern int Groups(int count, uint* groups);

    [DllImport(Library, EntryPoint = "getpwnam_r")]
    public static extern int UserByName(byte* name, byte* entry, byte* buffer, nint size, byte** found);

    [DllImport(Library, EntryPoint = "getpwuid_r")]
    public static extern int UserById(uint id, byte* entry, byte* buffer, nint size, byte** found);

    [DllImport(Library, EntryPoint = "getgrgid_r")]
    public static extern int GroupById(uint id, byte* entry, byte* buffer, nint size, byte** found);

    [DllImport(Library, EntryPoint = "open")]
    private static extern int OpenPlain(byte* path, int flags, int mode);

    [DllImport(Library, EntryPoint = "open")]
    private static extern int OpenPadded(byte* path, int flags, nint x2, nint x3, nint x4, nint x5, nint x6, nint x7, nint mode);

    [DllImport(Library, EntryPoint = "fcntl")]
    private static extern int ControlPlain(int descriptor, int command, nint argument);

    [DllImport(Library, EntryPoint = "fcntl")]
    private static extern int ControlPadded(
        int descriptor, int command, nint x2, nint x3, nint x4, nint x5, nint x6, nint x7, nint argument);

    [DllImport(Library, EntryPoint = "fstatat")]
    private static extern int StatAtPlain(int directory, byte* path, byte* status, int flags);

    [DllImport(Library, EntryPoint = "fstatat$INODE64")]
    private static extern int StatAtInode64(int directory, byte* path, byte* status, int flags);

    [DllImport(Library, EntryPoint = "fstat")]
    private static extern int StatPlain(int descriptor, byte* status);

    [DllImport(Library, EntryPoint = "fstat$INODE64")]
    private static extern int StatInode64(int descriptor, byte* status);

    [DllImport(Library, EntryPoint = "opendir")]
    private static extern nint OpenDirectoryPlain(byte* path);

    [DllImport(Library, EntryPoint = "opendir$INODE64")]
    private static extern nint OpenDirectoryInode64(byte* path);

    [DllImport(Library, EntryPoint = "readdir")]
    private static extern byte* ReadDirectoryPlain(nint stream);

    [DllImport(Library, EntryPoint = "readdir$INODE64")]
    private static extern byte* ReadDirectoryInode64(nint stream);
}

/// <summary><c>struct pollfd</c>.</summary>
internal record struct PollRequest(int Descriptor, short Events, short Happened = 0);
