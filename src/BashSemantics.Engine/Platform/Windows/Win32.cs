using System.Runtime.InteropServices;

namespace BashSemantics.Engine.Platform.Windows;

/// <summary>Windows' calls, under their own names. <see cref="LastError"/> must be read before any other call.</summary>
internal static unsafe class Win32
{
    public const nint InvalidHandle = -1, CurrentProcess = -1;
    public const uint GenericRead = 0x80000000, GenericWrite = 0x40000000, ReadAttributes = 0x80, WriteAttributes = 0x100, Delete = 0x10000;
    public const uint ShareAll = 7, CreateNew = 1, OpenExisting = 3, OpenAlways = 4;
    public const uint AllowDirectory = 0x02000000, OpenLinkItself = 0x00200000;
    public const int DiskFile = 1, CharacterFile = 2, PipeFile = 3;
    public const int OperationAborted = 995, IoPending = 997;

    private const string Kernel = "kernel32.dll";

    public static Errno LastError => ToErrno(Marshal.GetLastSystemError());

    /// <summary>The outcome of a call that returns a <c>BOOL</c>.</summary>
    public static Errno Check(int succeeded) => succeeded != 0 ? Errno.None : LastError;

    public static Errno ToErrno(int error) => error switch
    {
        2 or 3 or 15 or 53 or 67 or 123 or 161 or 303 => Errno.NoSuchFile,
        4 => Errno.TooManyOpenFiles,
        5 or 65 or 740 or 1920 => Errno.PermissionDenied,
        6 => Errno.BadDescriptor,
        8 or 14 or 1455 => Errno.OutOfMemory,
        17 => Errno.CrossDevice,
        19 => Errno.ReadOnlyFileSystem,
        21 => Errno.NoSuchDeviceOrAddress,
        32 or 33 or 170 or 231 or 1224 => Errno.Busy,
        39 or 112 => Errno.NoSpace,
        1 or 50 or 120 => Errno.NotSupported,
        80 or 183 => Errno.Exists,
        87 or 131 or 4390 => Errno.InvalidArgument,
        109 or 232 or 233 => Errno.BrokenPipe,
        145 => Errno.NotEmpty,
        191 or 192 or 193 or 216 => Errno.ExecFormat,
        206 => Errno.NameTooLong,
        267 => Errno.NotDirectory,
        OperationAborted => Errno.Interrupted,
        1314 => Errno.NotPermitted,
        1921 => Errno.LinkLoop,
        _ => Errno.InputOutput,
    };

    /// <summary>For the failures of the .NET file calls that stand in for long-winded native ones.</summary>
    public static Errno ToErrno(Exception failure) => ToErrno(failure.HResult & 0xFFFF);

    public static Errno Open(string path, uint access, uint disposition, uint flags, out nint handle)
    {
        fixed (char* name = path)
        {
            handle = CreateFileW(name, access, ShareAll, null, disposition, flags, 0);
            return handle == InvalidHandle ? LastError : Errno.None;
        }
    }

    public static Errno Duplicate(nint handle, bool inheritable, out nint copy)
    {
        const uint sameAccess = 2;
        fixed (nint* target = &copy)
        {
            return Check(DuplicateHandle(CurrentProcess, handle, CurrentProcess, target, 0, inheritable ? 1 : 0, sameAccess));
        }
    }

    public static void Close(nint handle) => _ = CloseHandle(handle);

    [DllImport(Kernel, ExactSpelling = true)]
    public static extern nint CreateFileW(
        char* path, uint access, uint share, void* security, uint disposition, uint flags, nint template);

    [DllImport(Kernel, ExactSpelling = true)]
    public static extern int CloseHandle(nint handle);

    [DllImport(Kernel, ExactSpelling = true)]
    public static extern int DuplicateHandle(
        nint fromProcess, nint handle, nint toProcess, nint* copy, uint access, int inheritable, uint options);

    [DllImport(Kernel, ExactSpelling = true)]
    public static extern int ReadFile(nint file, byte* buffer, int count, int* read, OverlappedRequest* overlapped);

    [DllImport(Kernel, ExactSpelling = true)]
    public static extern int WriteFile(nint file, byte* bytes, int count, int* written, OverlappedRequest* overlapped);

    [DllImport(Kernel, ExactSpelling = true)]
    public static extern int GetOverlappedResult(nint file, OverlappedRequest* overlapped, int* count, int wait);

    [DllImport(Kernel, ExactSpelling = true)]
    public static extern int CancelIoEx(nint file, OverlappedRequest* overlapped);

    [DllImport(Kernel, ExactSpelling = true)]
    public static extern int CancelSynchronousIo(nint thread);

    [DllImport(Kernel, ExactSpelling = true)]
    public static extern nint CreateEventW(void* security, int manualReset, int signalled, char* name);

    [DllImport(Kernel, ExactSpelling = true)]
    public static extern int WaitForSingleObject(nint handle, int milliseconds);

    [DllImport(Kernel, ExactSpelling = true)]
    public static extern int SetFilePointerEx(nint file, long distance, long* position, int origin);

    [DllImport(Kernel, ExactSpelling = true)]
    public static extern int SetEndOfFile(nint file);

    [DllImport(Kernel, ExactSpelling = true)]
    public static extern int GetFileType(nint file);

    [DllImport(Kernel, ExactSpelling = true)]
    public static extern int GetFileInformationByHandle(nint file, FileInformation* information);

    [DllImport(Kernel, ExactSpelling = true)]
    public static extern int SetFileInformationByHandle(nint file, int kind, void* information, int size);

    [DllImport(Kernel, ExactSpelling = true)]
    public static extern int GetFinalPathNameByHandleW(nint file, char* buffer, int size, uint flags);

    [DllImport(Kernel, ExactSpelling = true)]
    public static extern int GetShortPathNameW(char* path, char* buffer, int size);

    [DllImport(Kernel, ExactSpelling = true)]
    public static extern int SetFileTime(nint file, long* created, long* accessed, long* modified);

    [DllImport(Kernel, ExactSpelling = true)]
    public static extern int GetFileAttributesW(char* path);

    [DllImport(Kernel, ExactSpelling = true)]
    public static extern int SetFileAttributesW(char* path, FileAttributes attributes);

    [DllImport(Kernel, ExactSpelling = true)]
    public static extern int CreateDirectoryW(char* path, void* security);

    [DllImport(Kernel, ExactSpelling = true)]
    public static extern int RemoveDirectoryW(char* path);

    [DllImport(Kernel, ExactSpelling = true)]
    public static extern int DeleteFileW(char* path);

    [DllImport(Kernel, ExactSpelling = true)]
    public static extern int MoveFileExW(char* from, char* to, uint flags);

    [DllImport(Kernel, ExactSpelling = true)]
    public static extern int CreateHardLinkW(char* path, char* existing, void* security);

    [DllImport(Kernel, ExactSpelling = true)]
    public static extern byte CreateSymbolicLinkW(char* path, char* target, uint flags);

    [DllImport(Kernel, ExactSpelling = true)]
    public static extern int CreatePipe(nint* reader, nint* writer, void* security, int size);

    [DllImport(Kernel, ExactSpelling = true)]
    public static extern nint CreateNamedPipeW(
        char* name, uint openMode, uint pipeMode, int instances, int outSize, int inSize, int timeout, void* security);

    [DllImport(Kernel, ExactSpelling = true)]
    public static extern int PeekNamedPipe(nint pipe, byte* buffer, int size, int* read, int* available, int* leftInMessage);

    [DllImport(Kernel, ExactSpelling = true)]
    public static extern int SetNamedPipeHandleState(nint pipe, uint* mode, void* collectionCount, void* collectionTimeout);

    [DllImport(Kernel, ExactSpelling = true)]
    public static extern nint GetStdHandle(int which);

    [DllImport(Kernel, ExactSpelling = true)]
    public static extern int GetConsoleCP();

    [DllImport(Kernel, ExactSpelling = true)]
    public static extern int GetConsoleMode(nint console, uint* mode);

    [DllImport(Kernel, ExactSpelling = true)]
    public static extern int SetConsoleMode(nint console, uint mode);

    [DllImport(Kernel, ExactSpelling = true)]
    public static extern int ReadConsoleW(nint console, char* buffer, int count, int* read, void* control);

    [DllImport(Kernel, ExactSpelling = true)]
    public static extern int WriteConsoleW(nint console, char* text, int count, int* written, void* reserved);

    [DllImport(Kernel, ExactSpelling = true)]
    public static extern int PeekConsoleInputW(nint console, InputRecord* records, int count, int* read);

    [DllImport(Kernel, ExactSpelling = true)]
    public static extern int InitializeProcThreadAttributeList(void* list, int count, uint flags, nint* size);

    [DllImport(Kernel, ExactSpelling = true)]
    public static extern int UpdateProcThreadAttribute(
        void* list, uint flags, nint attribute, void* value, nint size, void* old, void* oldSize);

    [DllImport(Kernel, ExactSpelling = true)]
    public static extern void DeleteProcThreadAttributeList(void* list);

    [DllImport(Kernel, ExactSpelling = true)]
    public static extern int CreateProcessW(
        char* program, char* commandLine, void* processSecurity, void* threadSecurity, int inheritHandles, uint flags,
        char* environment, char* directory, StartupInformation* startup, ProcessInformation* created);

    [DllImport(Kernel, ExactSpelling = true)]
    public static extern int ResumeThread(nint thread);

    [DllImport(Kernel, ExactSpelling = true)]
    public static extern nint GetCurrentThread();

    [DllImport(Kernel, ExactSpelling = true)]
    public static extern nint OpenProcess(uint access, int inheritable, int id);

    [DllImport(Kernel, ExactSpelling = true)]
    public static extern int TerminateProcess(nint process, int code);

    [DllImport(Kernel, ExactSpelling = true)]
    public static extern int GetExitCodeProcess(nint process, uint* code);

    [DllImport(Kernel, ExactSpelling = true)]
    public static extern int GetProcessTimes(nint process, long* created, long* exited, long* kernel, long* user);

    [DllImport(Kernel, ExactSpelling = true)]
    public static extern nint CreateJobObjectW(void* security, char* name);

    [DllImport(Kernel, ExactSpelling = true)]
    public static extern int SetInformationJobObject(nint job, int kind, void* information, int size);

    [DllImport(Kernel, ExactSpelling = true)]
    public static extern int AssignProcessToJobObject(nint job, nint process);

    [DllImport(Kernel, ExactSpelling = true)]
    public static extern int TerminateJobObject(nint job, int code);

    [DllImport(Kernel, ExactSpelling = true)]
    public static extern int GetLogicalDrives();

    [DllImport(Kernel, ExactSpelling = true)]
    public static extern int GetLongPathNameW(char* path, char* buffer, int size);

    [DllImport(Kernel, ExactSpelling = true)]
    public static extern int DeviceIoControl(
        nint file, uint code, void* input, int inputSize, void* output, int outputSize, int* returned, void* overlapped);

    [DllImport(Kernel, ExactSpelling = true)]
    public static extern int WriteConsoleInputW(nint console, InputRecord* records, int count, int* written);

    [DllImport(Kernel, ExactSpelling = true)]
    public static extern nint ReOpenFile(nint file, uint access, uint share, uint flags);

    [DllImport(Kernel, ExactSpelling = true)]
    public static extern int WaitNamedPipeW(char* name, int milliseconds);

    [DllImport(Kernel, ExactSpelling = true)]
    public static extern int GetNamedPipeClientProcessId(nint pipe, int* id);

    [DllImport(Kernel, ExactSpelling = true)]
    public static extern int ReadProcessMemory(nint process, nint address, void* buffer, nint size, nint* read);

    [DllImport("kernelbase.dll", ExactSpelling = true)]
    public static extern int CompareObjectHandles(nint first, nint second);

    [DllImport("ntdll.dll", ExactSpelling = true)]
    public static extern int NtQueryInformationProcess(nint process, int kind, void* information, int size, int* written);
}
