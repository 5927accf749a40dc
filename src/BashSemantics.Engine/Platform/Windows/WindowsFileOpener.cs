namespace BashSemantics.Engine.Platform.Windows;

/// <summary>Opens files so that they can still be renamed and removed, and stands in for Unix's devices.</summary>
internal sealed class WindowsFileOpener(IPlatform platform, WindowsPaths paths)
{
    /// <summary><c>FILE_GENERIC_WRITE</c> without <c>FILE_WRITE_DATA</c>: every write, a program's too, goes to the end.</summary>
    private const uint AppendOnly = 0x120114;

    public static bool IsDevice(string path) => IsNull(path) || GeneratedDevice.Matches(path) || path == "/dev/tty";

    /// <summary>Takes over a handle of any kind.</summary>
    public static OpenFile Wrap(nint handle, bool isAppending = false) => Win32.GetFileType(handle) switch
    {
        Win32.DiskFile => new WindowsRegularFile(handle) { IsAppending = isAppending },
        Win32.PipeFile => new WindowsStream(handle, FileKind.Fifo),
        _ => WindowsConsole.TryGetMode(handle) is null ? new WindowsStream(handle, FileKind.CharacterDevice) : new WindowsConsole(handle),
    };

    public Errno Open(string path, OpenMode mode, UnixFileMode newFileMode, CancellationToken cancellation, out OpenFile? file)
    {
        if (IsNull(path) || GeneratedDevice.Matches(path))
        {
            file = IsNull(path) ? new Nul(mode) : new GeneratedDevice(platform, path);
            return Errno.None;
        }

        if (mode.HasFlag(OpenMode.Read | OpenMode.Write) && PublishedFile.IsForReading(path))
        {
            Errno error = OpenPath(paths.ToApi(path), OpenMode.Read, default, out OpenFile? source);
            file = source is null ? null : new LoopbackPipe(platform, source);
            return error;
        }

        if (NetworkPath.Matches(path))
        {
            return SocketFile.Connect(path, cancellation, out file);
        }

        return path == "/dev/tty" ? OpenConsole(mode, out file) : OpenPath(paths.ToApi(path), mode, newFileMode, out file);
    }

    /// <summary>A real file named <c>nul</c> could be made, but Explorer could not remove it.</summary>
    private static bool IsNull(string path) => path == "/dev/null" || path.EndsWith("/nul", StringComparison.OrdinalIgnoreCase);

    private static Errno OpenConsole(OpenMode mode, out OpenFile? file)
    {
        string name = (mode & OpenMode.Read) != 0 ? "CONIN$" : "CONOUT$";
        bool opened = Win32.Open(name, Win32.GenericRead | Win32.GenericWrite, Win32.OpenExisting, 0, out nint handle) == Errno.None;
        file = opened ? new WindowsConsole(handle) : null;
        return opened ? Errno.None : Errno.NoSuchDeviceOrAddress;
    }

    private static Errno OpenPath(string apiPath, OpenMode mode, UnixFileMode newFileMode, out OpenFile? file)
    {
        file = null;
        bool truncates = (mode & OpenMode.Truncate) != 0;
        uint access = Win32.ReadAttributes | ((mode & OpenMode.Read) != 0 ? Win32.GenericRead : 0);
        if ((mode & (OpenMode.Write | OpenMode.Append)) != 0)
        {
            // A pipe or a device has no end, and there the right to append means something else.
            bool appends = (mode & OpenMode.Append) != 0 && !truncates && !apiPath.StartsWith(@"\\.\", StringComparison.Ordinal);
            access |= appends ? AppendOnly : Win32.GenericWrite;
        }

        // CREATE_ALWAYS would refuse a hidden file, so truncation is a step of its own.
        uint disposition = (mode & OpenMode.Create) == 0 ? Win32.OpenExisting : (mode & OpenMode.Exclusive) != 0
            ? Win32.CreateNew
            : Win32.OpenAlways;
        bool readOnly = (mode & OpenMode.Create) != 0 && (newFileMode & UnixFileMode.UserWrite) == 0;
        Errno error =
            Win32.Open(apiPath, access, disposition, (uint)(readOnly ? FileAttributes.ReadOnly : FileAttributes.Normal), out nint handle);
        if (error is Errno.PermissionDenied or Errno.Exists && Directory.Exists(apiPath))
        {
            if (mode != OpenMode.Read)
            {
                file = null;
                return disposition == Win32.CreateNew ? Errno.Exists : Errno.IsDirectory;
            }

            error = Win32.Open(apiPath, access, disposition, Win32.AllowDirectory, out handle);
            file = error == Errno.None ? new WindowsRegularFile(handle, isDirectory: true) : null;
            return error;
        }

        if (error != Errno.None)
        {
            return error;
        }

        if (truncates && Win32.GetFileType(handle) == Win32.DiskFile && (error = Win32.Check(Win32.SetEndOfFile(handle))) != Errno.None)
        {
            Win32.Close(handle);
            return error;
        }

        file = Wrap(handle, isAppending: (access & AppendOnly) == AppendOnly);
        return Errno.None;
    }

    private sealed class Nul(OpenMode mode) : NullFile(mode)
    {
        protected override OpenFile OpenDevice(OpenMode access) =>
            OpenPath(@"\\.\NUL", access, 0, out OpenFile? file) is var error and not Errno.None
                ? throw new SystemCallException(error)
                : file!;
    }
}
