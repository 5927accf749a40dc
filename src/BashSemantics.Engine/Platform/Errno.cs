namespace BashSemantics.Engine.Platform;

/// <summary>Why a system call failed, on any OS. The values are Linux's; other platforms translate theirs.</summary>
internal enum Errno
{
    None = 0,
    NotPermitted = 1,
    NoSuchFile = 2,
    NoSuchProcess = 3,
    Interrupted = 4,
    InputOutput = 5,
    NoSuchDeviceOrAddress = 6,
    ArgumentListTooLong = 7,
    ExecFormat = 8,
    BadDescriptor = 9,
    TryAgain = 11,
    OutOfMemory = 12,
    PermissionDenied = 13,
    Busy = 16,
    Exists = 17,
    CrossDevice = 18,
    NotDirectory = 20,
    IsDirectory = 21,
    InvalidArgument = 22,
    TooManyOpenFiles = 24,
    NotTerminal = 25,
    TextBusy = 26,
    FileTooLarge = 27,
    NoSpace = 28,
    IllegalSeek = 29,
    ReadOnlyFileSystem = 30,
    BrokenPipe = 32,
    NameTooLong = 36,
    NotEmpty = 39,
    LinkLoop = 40,
    NotSupported = 95,
    NetworkUnreachable = 101,
    ConnectionReset = 104,
    TimedOut = 110,
    ConnectionRefused = 111,
    HostUnreachable = 113,
    QuotaExceeded = 122,

    /// <summary>The engine's own: <c>cmd.exe</c> has no way to quote <c>%name%</c> or a line break.</summary>
    UnsafeForBatchFile = 1000,

    /// <summary>The engine's own: <c>cmd.exe</c> cannot have a UNC path as its directory.</summary>
    BatchFileOnShare,
}

/// <summary>A read or write failed. Calls whose failure is routine return an <see cref="Errno"/> instead.</summary>
internal sealed class SystemCallException(Errno error) : IOException(error.Message())
{
    public Errno Error { get; } = error;
}
