namespace BashSemantics.Engine.Platform;

/// <summary>The wording that bash shows on Linux, which scripts match, on every OS and in every locale.</summary>
internal static class ErrnoMessages
{
    public static string Message(this Errno error) => error switch
    {
        Errno.None => "Success",
        Errno.NotPermitted => "Operation not permitted",
        Errno.NoSuchFile => "No such file or directory",
        Errno.NoSuchProcess => "No such process",
        Errno.Interrupted => "Interrupted system call",
        Errno.InputOutput => "Input/output error",
        Errno.NoSuchDeviceOrAddress => "No such device or address",
        Errno.ArgumentListTooLong => "Argument list too long",
        Errno.ExecFormat => "Exec format error",
        Errno.BadDescriptor => "Bad file descriptor",
        Errno.TryAgain => "Resource temporarily unavailable",
        Errno.OutOfMemory => "Cannot allocate memory",
        Errno.PermissionDenied => "Permission denied",
        Errno.Busy => "Device or resource busy",
        Errno.Exists => "File exists",
        Errno.CrossDevice => "Invalid cross-device link",
        Errno.NotDirectory => "Not a directory",
        Errno.IsDirectory => "Is a directory",
        Errno.InvalidArgument => "Invalid argument",
        Errno.TooManyOpenFiles => "Too many open files",
        Errno.NotTerminal => "Inappropriate ioctl for device",
        Errno.TextBusy => "Text file busy",
        Errno.FileTooLarge => "File too large",
        Errno.NoSpace => "No space left on device",
        Errno.IllegalSeek => "Illegal seek",
        Errno.ReadOnlyFileSystem => "Read-only file system",
        Errno.BrokenPipe => "Broken pipe",
        Errno.NameTooLong => "File name too long",
        Errno.NotEmpty => "Directory not empty",
        Errno.LinkLoop => "Too many levels of symbolic links",
        Errno.NotSupported => "Operation not supported",
        Errno.ConnectionRefused => "Connection refused",
        Errno.NetworkUnreachable => "Network is unreachable",
        Errno.ConnectionReset => "Connection reset by peer",
        Errno.TimedOut => "Connection timed out",
        Errno.HostUnreachable => "No route to host",
        Errno.QuotaExceeded => "Disk quota exceeded",
        Errno.UnsafeForBatchFile => "A batch file cannot safely be given %VARIABLE% or a line break",
        Errno.BatchFileOnShare => "A batch file cannot run in a network folder that has no drive letter",
        _ => $"Unknown error {(int)error}",
    };
}
