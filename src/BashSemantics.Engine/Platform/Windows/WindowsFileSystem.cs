using System.IO.Enumeration;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Platform.Windows;

internal sealed unsafe class WindowsFileSystem(IPlatform platform, WindowsPaths paths) : IFileSystem
{
    private const int LongestPath = 32768;
    private const string ProgramSuffix = ".exe";

    private readonly WindowsFileOpener opener = new(platform, paths);
    private readonly WindowsLinks links = new(paths);

    public int RootLength(string path) => WindowsPaths.RootLength(path);

    public string ToShellPath(string path) => paths.ToShell(path);

    public string ToLogicalPath(string path) => paths.ToLogical(path);

    public string ToNativePath(string path) => paths.ToNative(path);

    public string ImpliedSuffix(string path)
    {
        if (path is "" or [.., '/' or '\\' or '.'] || WindowsPaths.IsNamedPipe(path))
        {
            return "";
        }

        string apiPath = paths.ToApi(path);
        return File.Exists(apiPath + ProgramSuffix) && !Path.Exists(apiPath) ? ProgramSuffix : "";
    }

    public Errno Open(string path, OpenMode mode, UnixFileMode newFileMode, CancellationToken cancellation, out OpenFile? file)
    {
        if (path is [.., '/' or '\\'] && Stat(path, followLink: true, out _) is not Errno.None and var refusal)
        {
            file = null;
            return (mode & OpenMode.Create) != 0 ? Errno.IsDirectory : refusal;
        }

        Errno error = opener.Open(path, mode, newFileMode, cancellation, out file);
        if (error == Errno.NoSuchFile && mode == OpenMode.Read && ImpliedSuffix(path) is { Length: > 0 } suffix)
        {
            return opener.Open(path + suffix, mode, newFileMode, cancellation, out file);
        }

        return Explain(error, path);
    }

    public Errno Stat(string path, bool followLink, out FileStatus status)
    {
        if (WindowsFileOpener.IsDevice(path))
        {
            status = WindowsStatus.Device(FileKind.CharacterDevice);
            return Errno.None;
        }

        if (WindowsPaths.IsNamedPipe(path))
        {
            status = WindowsStatus.Device(FileKind.Fifo);
            return PipeExists(paths.ToApi(path)) ? Errno.None : Errno.NoSuchFile;
        }

        if (paths.IsTop(path))
        {
            status = Drives.Top;
            return Errno.None;
        }

        bool namesDirectory = path is [.., '/' or '\\'] or [.., '/' or '\\', '.'];
        Errno error = WindowsStatus.Of(paths.ToApi(path), followLink || namesDirectory, out status);
        return error == Errno.None && namesDirectory && status.Kind != FileKind.Directory ? Errno.NotDirectory : Explain(error, path);
    }

    public Errno CheckAccess(string path, Access access)
    {
        Errno error = Stat(path, followLink: true, out FileStatus status);
        if (error != Errno.None || status.Kind != FileKind.Regular)
        {
            return error == Errno.None && access.HasFlag(Access.Execute) && status.Kind != FileKind.Directory
                ? Errno.PermissionDenied
                : error;
        }

        string apiPath = paths.ToApi(path);
        bool denied = (access.HasFlag(Access.Execute) && !ProgramFinder.LooksRunnable(apiPath))
            || (access.HasFlag(Access.Read) && IsDenied(apiPath, Win32.GenericRead))
            || (access.HasFlag(Access.Write) && ((status.Mode & UnixFileMode.UserWrite) == 0 || IsDenied(apiPath, Win32.GenericWrite)));
        return denied ? Errno.PermissionDenied : Errno.None;
    }

    public Errno List(string path, out List<DirectoryEntry> entries)
    {
        if (paths.IsTop(path))
        {
            entries = Drives.ListTop();
            return Errno.None;
        }

        entries = [];
        Errno error = Stat(path.Length == 0 ? path : path + "/", followLink: true, out _);
        try
        {
            if (error == Errno.None)
            {
                var everything = new EnumerationOptions { AttributesToSkip = 0, IgnoreInaccessible = false };
                entries.AddRange(new FileSystemEnumerable<DirectoryEntry>(paths.ToApi(path), ToEntry, everything));
            }

            return error;
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            return Win32.ToErrno(e);
        }
    }

    public Errno ReadLink(string path, out string target)
    {
        Errno error = Stat(path, followLink: false, out FileStatus status);
        bool isLink = error == Errno.None && status.Kind == FileKind.SymbolicLink;
        target = isLink ? paths.ToShell(WindowsPaths.FromApiText(WindowsStatus.LinkTarget(paths.ToApi(path)) ?? "")) : "";
        return error == Errno.None && !isLink ? Errno.InvalidArgument : error;
    }

    public Errno RealPath(string path, out string resolved)
    {
        resolved = path;
        Errno error = Stat(path, followLink: true, out FileStatus status);
        if (error != Errno.None || status.Kind is FileKind.CharacterDevice or FileKind.Fifo)
        {
            return error;
        }

        if (paths.IsTop(path))
        {
            resolved = "/";
            return Errno.None;
        }

        // Some drivers and app aliases cannot tell a final path, and then the given one stands.
        string final = paths.ToApi(path);
        if (Win32.Open(final, 0, Win32.OpenExisting, Win32.AllowDirectory, out nint handle) == Errno.None)
        {
            char* buffer = stackalloc char[LongestPath];
            if (Win32.GetFinalPathNameByHandleW(handle, buffer, LongestPath, 0) is > 0 and < LongestPath)
            {
                final = new string(buffer);
            }

            Win32.Close(handle);
        }

        // A mapped drive keeps its letter, as cmd.exe cannot work in a UNC directory.
        string real = paths.ToMixed(WindowsPaths.FromApiText(final)), given = paths.ToMixed(WindowsPaths.FromApiText(paths.ToApi(path)));
        resolved = paths.ToShell(WindowsPaths.HasDrive(given) && !WindowsPaths.HasDrive(real) ? given : real);
        return Errno.None;
    }

    public Errno CreateDirectory(string path, UnixFileMode mode)
    {
        fixed (char* name = paths.ToApi(path))
        {
            // For the root of a drive Windows says "access denied", which would stop mkdir -p.
            Errno error = Win32.Check(Win32.CreateDirectoryW(name, null));
            return error == Errno.PermissionDenied && Stat(path, followLink: false, out _) == Errno.None ? Errno.Exists : error;
        }
    }

    /// <summary>Windows' named pipes do not live in folders.</summary>
    public Errno CreateFifo(string path, UnixFileMode mode) => Errno.NotSupported;

    public Errno CreateSymbolicLink(string target, string path)
    {
        string destination = RootLength(target) > 0 ? target : $"{path}/../{target}", suffix = ImpliedSuffix(destination);
        return links.CreateSymbolic(target + suffix, destination + suffix, path);
    }

    public Errno CreateHardLink(string existing, string path) => WindowsLinks.CreateHard(paths.ToApi(existing), paths.ToApi(path));

    public Errno RemoveFile(string path)
    {
        Errno error = Stat(path, followLink: false, out FileStatus status);
        if (error != Errno.None)
        {
            return error;
        }

        return status.Kind == FileKind.Directory ? Errno.IsDirectory : RetryWhileBusy(() => Remove(path));
    }

    public Errno RemoveDirectory(string path)
    {
        Errno error = Stat(path, followLink: false, out FileStatus status);
        if (error != Errno.None)
        {
            return error;
        }

        return status.Kind == FileKind.Directory ? RetryWhileBusy(() => Remove(path)) : Errno.NotDirectory;
    }

    public Errno Rename(string from, string to)
    {
        Errno error = Stat(from, followLink: false, out FileStatus source);
        if (error == Errno.None && source.Kind != FileKind.Directory && to is [.., '/' or '\\'])
        {
            return Errno.NotDirectory;
        }

        bool replaces = Stat(to, followLink: false, out FileStatus target) == Errno.None && !source.IsSameFile(target);
        if (error == Errno.None && replaces && (source.Kind == FileKind.Directory || target.Kind == FileKind.Directory))
        {
            error = source.Kind == FileKind.Directory ? RemoveDirectory(to) : Errno.IsDirectory;
            replaces = false;
        }

        if (error == Errno.None)
        {
            error = RetryWhileBusy(() => Move(paths.ToApi(from), paths.ToApi(to)));
        }

        return error == Errno.PermissionDenied && replaces && ReplaceFileInUse(paths.ToApi(from), paths.ToApi(to)) ? Errno.None : error;
    }

    /// <summary>Only the owner's write bit has a counterpart. Whether a file runs depends on its name and its first bytes.</summary>
    public Errno SetMode(string path, UnixFileMode mode)
    {
        fixed (char* name = paths.ToApi(path))
        {
            var old = (FileAttributes)Win32.GetFileAttributesW(name);
            FileAttributes changed = (mode & UnixFileMode.UserWrite) != 0 ? old & ~FileAttributes.ReadOnly : old | FileAttributes.ReadOnly;
            if ((int)old == -1)
            {
                return Win32.LastError;
            }

            return changed == old || (old & FileAttributes.Directory) != 0
                ? Errno.None
                : Win32.Check(Win32.SetFileAttributesW(name, changed | FileAttributes.Normal));
        }
    }

    public Errno SetOwner(string path, uint user, uint group) =>
        user is WindowsMachine.OnlyId or uint.MaxValue && group is WindowsMachine.OnlyId or uint.MaxValue
            ? Stat(path, followLink: true, out _)
            : Errno.NotSupported;

    public Errno SetTimes(string path, long? accessed, long? modified, bool followLink)
    {
        uint flags = Win32.AllowDirectory | (followLink ? 0 : Win32.OpenLinkItself);
        Errno error = Win32.Open(paths.ToApi(path), Win32.WriteAttributes, Win32.OpenExisting, flags, out nint handle);
        if (error == Errno.None)
        {
            long read = WindowsStatus.ToFileTime(accessed ?? 0), written = WindowsStatus.ToFileTime(modified ?? 0);
            error = Win32.Check(Win32.SetFileTime(handle, null, accessed is null ? null : &read, modified is null ? null : &written));
            Win32.Close(handle);
        }

        return error;
    }

    private static DirectoryEntry ToEntry(ref FileSystemEntry entry)
    {
        FileKind kind = entry.IsDirectory ? FileKind.Directory : FileKind.Regular;
        bool mayBeLink = (entry.Attributes & FileAttributes.ReparsePoint) != 0;
        return new DirectoryEntry(WindowsPaths.FromApiText(entry.FileName.ToString()), mayBeLink ? null : kind);
    }

    /// <summary>Opening a named pipe would connect to it, so this only asks whether one could.</summary>
    private static bool PipeExists(string apiPath)
    {
        const int shortestWait = 1;
        fixed (char* name = apiPath)
        {
            return Win32.WaitNamedPipeW(name, shortestWait) != 0 || Win32.LastError != Errno.NoSuchFile;
        }
    }

    /// <summary>Virus scanners and the indexer hold a new file for a moment.</summary>
    private static Errno RetryWhileBusy(Func<Errno> change)
    {
        const int longestPauseMilliseconds = 256;
        Errno error = change();
        for (int pause = 2; error == Errno.Busy && pause <= longestPauseMilliseconds; pause *= 2)
        {
            Thread.Sleep(pause);
            error = change();
        }

        return error;
    }

    private static Errno Move(string from, string to)
    {
        const uint replaceExisting = 1;
        fixed (char* oldName = from, newName = to)
        {
            return Win32.Check(Win32.MoveFileExW(oldName, newName, replaceExisting));
        }
    }

    private static bool IsDenied(string apiPath, uint access)
    {
        Errno error = Win32.Open(apiPath, access, Win32.OpenExisting, 0, out nint handle);
        if (error == Errno.None)
        {
            Win32.Close(handle);
        }

        return error == Errno.PermissionDenied;
    }

    /// <summary>NTFS can replace a file that is open or read-only, when asked for POSIX's rules.</summary>
    private static bool ReplaceFileInUse(string from, string to)
    {
        const int renameInfoEx = 22, replaceAsPosixEvenIfReadOnly = 0x43, lengthAt = 16, nameAt = 20;
        if (Win32.Open(from, Win32.Delete, Win32.OpenExisting, Win32.OpenLinkItself, out nint handle) != Errno.None)
        {
            return false;
        }

        var request = new byte[nameAt + (sizeof(char) * (to.Length + 2))];
        fixed (byte* start = request)
        {
            *(int*)start = replaceAsPosixEvenIfReadOnly;
            *(int*)(start + lengthAt) = sizeof(char) * to.Length;
            to.CopyTo(new Span<char>(start + nameAt, to.Length));
            bool replaced = Win32.SetFileInformationByHandle(handle, renameInfoEx, start, request.Length) != 0;
            Win32.Close(handle);
            return replaced;
        }
    }

    /// <summary>Windows does not tell a missing folder from a file in the folder's place.</summary>
    private Errno Explain(Errno error, string path) =>
        error == Errno.NoSuchFile && File.Exists(Path.GetDirectoryName(paths.ToApi(path))) ? Errno.NotDirectory : error;

    /// <summary>On Unix a read-only file can be removed. A link to a folder is removed as a folder is.</summary>
    private Errno Remove(string path)
    {
        fixed (char* name = paths.ToApi(path))
        {
            var attributes = (FileAttributes)Win32.GetFileAttributesW(name);
            bool readOnly = (attributes & FileAttributes.ReadOnly) != 0;
            if (readOnly)
            {
                _ = Win32.SetFileAttributesW(name, (attributes & ~FileAttributes.ReadOnly) | FileAttributes.Normal);
            }

            Errno error =
                Win32.Check((attributes & FileAttributes.Directory) != 0 ? Win32.RemoveDirectoryW(name) : Win32.DeleteFileW(name));
            if (readOnly && error != Errno.None)
            {
                _ = Win32.SetFileAttributesW(name, attributes);
            }

            return error;
        }
    }
}
