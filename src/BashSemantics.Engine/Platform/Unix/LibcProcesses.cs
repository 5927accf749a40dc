using System.Runtime.InteropServices;

namespace BashSemantics.Engine.Platform.Unix;

/// <summary>The C library's calls for processes. The <c>posix_spawn</c> family returns its error instead of setting errno.</summary>
internal static unsafe class LibcProcesses
{
    private const string Library = Libc.Library;

    [DllImport(Library, EntryPoint = "posix_spawn")]
    public static extern int Spawn(int* id, byte* path, void* actions, void* attributes, byte** arguments, byte** environment);

    [DllImport(Library, EntryPoint = "posix_spawn_file_actions_init")]
    public static extern int InitActions(void* actions);

    [DllImport(Library, EntryPoint = "posix_spawn_file_actions_destroy")]
    public static extern int DestroyActions(void* actions);

    [DllImport(Library, EntryPoint = "posix_spawn_file_actions_adddup2")]
    public static extern int AddDuplicate(void* actions, int from, int to);

    [DllImport(Library, EntryPoint = "posix_spawn_file_actions_addclose")]
    public static extern int AddClose(void* actions, int descriptor);

    [DllImport(Library, EntryPoint = "posix_spawn_file_actions_addclosefrom_np")]
    public static extern int AddCloseFrom(void* actions, int first);

    [DllImport(Library, EntryPoint = "posix_spawn_file_actions_addfchdir_np")]
    public static extern int AddChangeDirectory(void* actions, int directory);

    [DllImport(Library, EntryPoint = "posix_spawnattr_init")]
    public static extern int InitAttributes(void* attributes);

    [DllImport(Library, EntryPoint = "posix_spawnattr_destroy")]
    public static extern int DestroyAttributes(void* attributes);

    [DllImport(Library, EntryPoint = "posix_spawnattr_setflags")]
    public static extern int SetFlags(void* attributes, short flags);

    [DllImport(Library, EntryPoint = "posix_spawnattr_setsigdefault")]
    public static extern int SetDefaultSignals(void* attributes, ulong* signals);

    [DllImport(Library, EntryPoint = "posix_spawnattr_setsigmask")]
    public static extern int SetSignalMask(void* attributes, ulong* signals);

    [DllImport(Library, EntryPoint = "posix_spawnattr_setpgroup")]
    public static extern int SetGroup(void* attributes, int group);

    [DllImport(Library, EntryPoint = "wait4")]
    public static extern int Wait(int id, int* status, int options, long* usage);

    [DllImport(Library, EntryPoint = "waitid")]
    public static extern int WaitId(int kind, int id, byte* information, int options);

    [DllImport(Library, EntryPoint = "kill")]
    public static extern int Kill(int id, int signal);

    [DllImport(Library, EntryPoint = "getppid")]
    public static extern int ParentId();

    [DllImport(Library, EntryPoint = "getpgrp")]
    public static extern int GroupId();

    [DllImport(Library, EntryPoint = "getrusage")]
    public static extern int GetUsage(int who, long* usage);

    [DllImport(Library, EntryPoint = "getrlimit")]
    public static extern int GetLimit(int resource, ResourceLimit* limit);

    [DllImport(Library, EntryPoint = "sigaction")]
    public static extern int GetSignalAction(int signal, nint* action, nint* old);

    // Linux only from here on. There this mask is the thread's, and pthread_sigmask is missing from libc before glibc 2.32.
    [DllImport(Library, EntryPoint = "sigprocmask")]
    public static extern int SetThreadSignalMask(int how, ulong* signals, ulong* old);

    [DllImport(Library, EntryPoint = "clone")]
    public static extern int Clone(nint function, byte* stackTop, int flags, void* argument, int* handle);

    [DllImport(Library, EntryPoint = "getcontext")]
    public static extern int GetContext(byte* context);

    [DllImport(Library, EntryPoint = "makecontext")]
    public static extern void MakeContext(byte* context, nint function, int count, nint a, nint b, nint c);

    [DllImport(Library, EntryPoint = "__errno_location")]
    public static extern int* ErrnoLocation();
}
