namespace BashSemantics.Engine.Platform.Windows;

/// <summary>A Unix status for a Windows file. Of the mode only the write bits are stored, as the read-only attribute.</summary>
internal static unsafe class WindowsStatus
{
    private const UnixFileMode Readable = (UnixFileMode)0b100_100_100, Executable = (UnixFileMode)0b001_001_001;
    private const long EpochAsFileTime = 116_444_736_000_000_000, NanosecondsInTick = 100;

    public static FileStatus Device(FileKind kind) => new(kind, (UnixFileMode)0b110_110_110) { Links = 1 };

    public static long ToFileTime(long nanoseconds) => (nanoseconds / NanosecondsInTick) + EpochAsFileTime;

    public static Errno Of(string apiPath, bool followLink, out FileStatus status)
    {
        status = default;
        Errno error = Errno.PermissionDenied;
        nint handle = 0;
        if (followLink)
        {
            error = Win32.Open(apiPath, Win32.ReadAttributes, Win32.OpenExisting, Win32.AllowDirectory, out handle);
        }

        // The aliases of Store apps, such as python.exe, are reparse points that cannot be followed.
        if (error == Errno.PermissionDenied)
        {
            error = Win32.Open(apiPath, Win32.ReadAttributes, Win32.OpenExisting, Win32.AllowDirectory | Win32.OpenLinkItself, out handle);
        }

        if (error != Errno.None)
        {
            return error;
        }

        status = Of(handle, out FileAttributes attributes);
        Win32.Close(handle);
        if (!followLink && (attributes & FileAttributes.ReparsePoint) != 0 && LinkTarget(apiPath) is { } target)
        {
            status = status with { Kind = FileKind.SymbolicLink, Mode = (UnixFileMode)0b111_111_111, Size = target.Length };
        }
        else if (status.Kind == FileKind.Regular && ProgramFinder.HasRunnableExtension(apiPath))
        {
            status = status with { Mode = status.Mode | Executable };
        }

        return Errno.None;
    }

    public static FileStatus Of(nint handle, out FileAttributes attributes)
    {
        FileInformation file = default;
        bool known = Win32.GetFileType(handle) == Win32.DiskFile && Win32.GetFileInformationByHandle(handle, &file) != 0;
        attributes = file.Attributes;
        if (!known)
        {
            return Device(FileKind.CharacterDevice);
        }

        // On a folder the read-only attribute protects nothing.
        bool directory = (attributes & FileAttributes.Directory) != 0, writable = directory || (attributes & FileAttributes.ReadOnly) == 0;
        long size = ((long)file.SizeHigh << 32) | file.SizeLow;
        UnixFileMode mode = Readable | (writable ? UnixFileMode.UserWrite : 0) | (directory ? Executable : 0);
        return new FileStatus(directory ? FileKind.Directory : FileKind.Regular, mode)
        {
            Size = size,
            Blocks = (size + 511) / 512,
            Links = file.Links,
            Device = file.Volume,
            Inode = ((ulong)file.IndexHigh << 32) | file.IndexLow,
            User = WindowsMachine.OnlyId,
            Group = WindowsMachine.OnlyId,
            Accessed = FromFileTime(file.Accessed),
            Modified = FromFileTime(file.Modified),
            Changed = FromFileTime(file.Modified),
        };
    }

    /// <summary>Null for anything but a symbolic link or a junction.</summary>
    public static string? LinkTarget(string apiPath)
    {
        try
        {
            return new FileInfo(apiPath).LinkTarget;
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    private static long FromFileTime(long time) => time == 0 ? 0 : (time - EpochAsFileTime) * NanosecondsInTick;
}
