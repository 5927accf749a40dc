using System.Runtime.InteropServices;

namespace BashSemantics.Engine.Platform.Unix;

/// <summary>The C library's calls for files and users. <see cref="LastError"/> must be read before any other call.</summary>
internal static unsafe class Libc
{
    public const string Library = "libc";

    public static Errno LastError => Abi.ToErrno(Marshal.GetLastSystemError());

    public static bool IsGnu => Find("gnu_get_libc_version") != 0;

    /// <summary>The outcome of a call that returns -1 on failure.</summary>
    public static Errno Check(nint result) => result < 0 ? LastError : Errno.None;

    // Apple's Arm64 passes variadic arguments on the stack, where the ninth of an ordinary call goes.
    public static int OpenAt(int directory, byte* path, int flags, int mode) => Abi.Layout == Layout.MacArm64
        ? OpenAtPadded(directory, path, flags, 0, 0, 0, 0, 0, mode)
        : OpenAtPlain(directory, path, flags, mode);

    public static int Control(int descriptor, int command, nint argument = 0) => Abi.Layout == Layout.MacArm64
        ? ControlPadded(descriptor, command, 0, 0, 0, 0, 0, 0, argument)
        : ControlPlain(descriptor, command, argument);

    // On macOS for x64 the plain names keep the layouts with 32-bit inodes.
    public static nint StatAt(int directory, byte* path, byte* status, int flags) => Abi.Layout switch
    {
        Layout.MacX64 => StatAtInode64(directory, path, status, flags),
        Layout.MacArm64 => StatAtPlain(directory, path, status, flags),
        _ => SystemCall(Abi.SysFstatat, directory, (nint)path, (nint)status, flags),
    };

    public static nint Stat(int descriptor, byte* status)
    {
        const int emptyPathMeansDescriptor = 0x1000;
        byte emptyPath = 0;
        return Abi.Layout switch
        {
            Layout.MacX64 => StatInode64(descriptor, status),
            Layout.MacArm64 => StatPlain(descriptor, status),
            _ => StatAt(descriptor, &emptyPath, status, emptyPathMeansDescriptor),
        };
    }

    /// <summary>The stream takes over the descriptor.</summary>
    public static nint OpenDirectory(int descriptor) =>
        Abi.Layout == Layout.MacX64 ? OpenDirectoryInode64(descriptor) : OpenDirectoryPlain(descriptor);

    public static byte* ReadDirectory(nint stream) =>
        Abi.Layout == Layout.MacX64 ? ReadDirectoryInode64(stream) : ReadDirectoryPlain(stream);

    // Only this variant on macOS takes descriptors from 1024 up.
    public static int Select(int count, ulong* readers, ulong* writers, long* timeout) =>
        Abi.IsMac ? SelectUnlimited(count, readers, writers, null, timeout) : SelectPlain(count, readers, writers, null, timeout);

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

    [DllImport(Library, EntryPoint = "socketpair")]
    public static extern int SocketPair(int family, int type, int protocol, int* ends);

    [DllImport(Library, EntryPoint = "getcwd")]
    public static extern byte* GetHostDirectory(byte* buffer, nint size);

    [DllImport(Library, EntryPoint = "tee")]
    public static extern nint Tee(int source, int target, nint count, uint flags);

    [DllImport(Library, EntryPoint = "isatty")]
    public static extern int IsTerminal(int descriptor);

    [DllImport(Library, EntryPoint = "tcgetattr")]
    public static extern int GetTerminalSettings(int descriptor, byte* settings);

    [DllImport(Library, EntryPoint = "tcsetattr")]
    public static extern int SetTerminalSettings(int descriptor, int when, byte* settings);

    [DllImport(Library, EntryPoint = "faccessat")]
    public static extern int AccessAt(int directory, byte* path, int access, int flags);

    [DllImport(Library, EntryPoint = "closedir")]
    public static extern int CloseDirectory(nint stream);

    [DllImport(Library, EntryPoint = "readlinkat")]
    public static extern nint ReadLinkAt(int directory, byte* path, byte* buffer, nint size);

    [DllImport(Library, EntryPoint = "realpath")]
    public static extern byte* RealPath(byte* path, byte* buffer);

    [DllImport(Library, EntryPoint = "mkdirat")]
    public static extern int MakeDirectoryAt(int directory, byte* path, int mode);

    [DllImport(Library, EntryPoint = "mkfifo")]
    public static extern int MakeFifo(byte* path, int mode);

    [DllImport(Library, EntryPoint = "mkfifoat")]
    public static extern int MakeFifoAt(int directory, byte* path, int mode);

    [DllImport(Library, EntryPoint = "symlinkat")]
    public static extern int SymbolicLinkAt(byte* target, int directory, byte* path);

    [DllImport(Library, EntryPoint = "linkat")]
    public static extern int LinkAt(int fromDirectory, byte* from, int toDirectory, byte* to, int flags);

    [DllImport(Library, EntryPoint = "unlinkat")]
    public static extern int UnlinkAt(int directory, byte* path, int flags);

    [DllImport(Library, EntryPoint = "renameat")]
    public static extern int RenameAt(int fromDirectory, byte* from, int toDirectory, byte* to);

    [DllImport(Library, EntryPoint = "fchmodat")]
    public static extern int ChangeModeAt(int directory, byte* path, int mode, int flags);

    [DllImport(Library, EntryPoint = "fchmod")]
    public static extern int ChangeMode(int descriptor, int mode);

    [DllImport(Library, EntryPoint = "fchownat")]
    public static extern int ChangeOwnerAt(int directory, byte* path, uint user, uint group, int flags);

    [DllImport(Library, EntryPoint = "utimensat")]
    public static extern int SetTimesAt(int directory, byte* path, long* times, int flags);

    [DllImport(Library, EntryPoint = "uname")]
    public static extern int SystemName(byte* names);

    [DllImport(Library, EntryPoint = "newlocale")]
    public static extern nint NewLocale(int categories, byte* name, nint basis);

    [DllImport(Library, EntryPoint = "strcoll_l")]
    public static extern int Collate(byte* left, byte* right, nint locale);

    [DllImport(Library, EntryPoint = "nl_langinfo_l")]
    public static extern byte* LocaleInfo(int item, nint locale);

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

    [DllImport(Library, EntryPoint = "select")]
    private static extern int SelectPlain(int count, ulong* readers, ulong* writers, ulong* failed, long* timeout);

    [DllImport(Library, EntryPoint = "select$DARWIN_EXTSN")]
    private static extern int SelectUnlimited(int count, ulong* readers, ulong* writers, ulong* failed, long* timeout);

    [DllImport(Library, EntryPoint = "openat")]
    private static extern int OpenAtPlain(int directory, byte* path, int flags, int mode);

    [DllImport(Library, EntryPoint = "openat")]
    private static extern int OpenAtPadded(int directory, byte* path, int flags, nint x3, nint x4, nint x5, nint x6, nint x7, nint mode);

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

    [DllImport(Library, EntryPoint = "fdopendir")]
    private static extern nint OpenDirectoryPlain(int descriptor);

    [DllImport(Library, EntryPoint = "fdopendir$INODE64")]
    private static extern nint OpenDirectoryInode64(int descriptor);

    [DllImport(Library, EntryPoint = "readdir")]
    private static extern byte* ReadDirectoryPlain(nint stream);

    [DllImport(Library, EntryPoint = "readdir$INODE64")]
    private static extern byte* ReadDirectoryInode64(nint stream);
}

/// <summary><c>struct pollfd</c>.</summary>
internal record struct PollRequest(int Descriptor, short Events, short Happened = 0);
