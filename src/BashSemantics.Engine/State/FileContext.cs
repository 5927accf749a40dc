using System.Globalization;
using BashSemantics.Engine.Platform;

namespace BashSemantics.Engine.State;

/// <summary>What the kernel keeps per process to give paths their meaning: the directory, the umask and the descriptors.</summary>
/// <param name="directory">It goes by this path until <see cref="ChangeDirectory(string)"/> has opened one.</param>
internal sealed class FileContext(IPlatform platform, string directory, UnixFileMode umask, DescriptorTable descriptors)
{
    private const UnixFileMode ReadWriteForAll = (UnixFileMode)0b110_110_110;

    private string enteredPath = directory;

    public IPlatform Platform { get; private set; } = platform;

    /// <summary>The directory's physical path: the one that it has now, or the last that is known if it has been removed.</summary>
    public string Directory => Held?.FindPath() ?? enteredPath;

    /// <summary>The directory as <see cref="IFileSystem"/> takes it.</summary>
    public string Anchor => Held?.Anchor ?? enteredPath;

    public UnixFileMode Umask { get; set; } = umask;

    public DescriptorTable Descriptors { get; } = descriptors;

    private OpenDirectory? Held => Descriptors.Directory;

    public FileContext Copy() => new(Platform, enteredPath, Umask, Descriptors.Copy());

    /// <summary>A copy with no descriptors. It too is closed through its <see cref="Descriptors"/>.</summary>
    public FileContext CopyDirectory()
    {
        var copy = new FileContext(Platform, enteredPath, Umask, new DescriptorTable());
        copy.ChangeDirectory(this);
        return copy;
    }

    /// <summary><c>chdir</c>. From now on it is the directory that counts, and not its name.</summary>
    public Errno ChangeDirectory(string path)
    {
        Errno error = Platform.Files.OpenDirectory(Resolve(path), out OpenDirectory? opened);
        if (opened is not null)
        {
            Descriptors.SetDirectory(opened);
            enteredPath = opened.OriginalPath;
        }

        return error;
    }

    /// <summary>From now on paths are spelled in this style, the directory's too.</summary>
    public void UsePathStyle(PathStyle style)
    {
        if (Platform.WithPathStyle(style) is var styled && styled != Platform)
        {
            Platform = styled;
            enteredPath = styled.Files.ToShellPath(enteredPath);
            Descriptors.SetDirectory(new NamedDirectory(styled.Files, enteredPath));
        }
    }

    /// <summary>On Windows, <c>name.exe</c> for a <c>name</c> that is not there itself.</summary>
    public string WithImpliedSuffix(string path) => OperatingSystem.IsWindows() ? path + Platform.Files.ImpliedSuffix(Resolve(path)) : path;

    /// <summary>Enters the very directory that the other is in.</summary>
    public void ChangeDirectory(FileContext other)
    {
        Descriptors.SetDirectory(other.Held?.Retain());
        enteredPath = other.enteredPath;
    }

    /// <summary>Whether the path leads to the directory. On a file system without inodes that cannot be told, and any one counts.</summary>
    public bool IsWorkingDirectory(string path)
    {
        if (Stat(path, followLink: true, out FileStatus named) != Errno.None)
        {
            return false;
        }

        if (Held?.Identity is not { } held && Stat(".", followLink: true, out held) != Errno.None)
        {
            return false;
        }

        return named.Inode == held.Inode && named.Device == held.Device;
    }

    /// <summary>Null if the directory has been removed.</summary>
    public string? FindDirectory() => (Held ?? new NamedDirectory(Platform.Files, enteredPath)).FindPath();

    /// <summary>
    /// The path to give <see cref="IFileSystem"/>, at once: it is not for show or for keeping, as <see cref="FullPath"/> is. An empty
    /// path stays empty, so that it names no file.
    /// </summary>
    public string Resolve(string path) => IsRelative(path) ? Join(Anchor, path) : path;

    /// <summary>The absolute path, without a leading <c>./</c>. In a removed directory it leads nowhere.</summary>
    public string FullPath(string path)
    {
        if (!IsRelative(path))
        {
            return path;
        }

        string start = Held is null ? enteredPath : Held.FindPath() ?? $"{enteredPath} (deleted)";
        return Join(start, path is ['.', '/', _, ..] ? path[2..] : path);
    }

    /// <summary>The caller releases the file.</summary>
    public Errno Open(string path, OpenMode mode, CancellationToken cancellation, out OpenFile? file)
    {
        if (NamedDescriptor(path) is int number)
        {
            if (Descriptors[number] is { } open && Platform.PathToReopen(open, mode) is { } again
                && Platform.Files.Open(again, mode, ReadWriteForAll, cancellation, out file) == Errno.None)
            {
                return Errno.None;
            }

            file = Descriptors[number]?.Retain();
            return file is null ? Errno.NoSuchFile : Errno.None;
        }

        return Platform.Files.Open(Resolve(path), mode, ReadWriteForAll & ~Umask, cancellation, out file);
    }

    public Errno Stat(string path, bool followLink, out FileStatus status)
    {
        if (NamedDescriptor(path) is int number)
        {
            status = Descriptors[number]?.Status ?? default;
            return Descriptors[number] is null ? Errno.NoSuchFile : Errno.None;
        }

        return Platform.Files.Stat(Resolve(path), followLink, out status);
    }

    public Errno CheckAccess(string path, Access access)
    {
        if (NamedDescriptor(path) is not int number)
        {
            return Platform.Files.CheckAccess(Resolve(path), access);
        }

        if (Descriptors[number] is null)
        {
            return Errno.NoSuchFile;
        }

        return access.HasFlag(Access.Execute) ? Errno.PermissionDenied : Errno.None;
    }

    public bool IsDirectory(string path) =>
        Stat(path, followLink: true, out FileStatus status) == Errno.None && status.Kind == FileKind.Directory;

    /// <summary>A descriptor's name is a link, and <c>/dev/stdin</c> stays one after its descriptor is closed.</summary>
    public bool IsLink(string path) => NamedDescriptor(path) is int number
        ? Descriptors[number] is not null || AsDevicePath(path).StartsWith("/dev/std", StringComparison.Ordinal)
        : Stat(path, followLink: false, out FileStatus status) == Errno.None && status.Kind == FileKind.SymbolicLink;

    private static string Join(string directory, string path) => directory.EndsWith('/') ? directory + path : $"{directory}/{path}";

    private bool IsRelative(string path) => path.Length > 0 && Platform.Files.RootLength(path) == 0;

    /// <summary>After <c>cd /dev</c>, <c>stdout</c> is <c>/dev/stdout</c>.</summary>
    private string AsDevicePath(string path) => enteredPath is "/" or "/dev" && IsRelative(path) ? FullPath(path) : path;

    /// <summary>These paths mean this process's descriptors; to the OS they would mean the host's.</summary>
    private int? NamedDescriptor(string path) => AsDevicePath(path) switch
    {
        "/dev/stdin" => 0,
        "/dev/stdout" => 1,
        "/dev/stderr" => 2,
        string other => NumberAfter("/dev/fd/", other) ?? NumberAfter("/proc/self/fd/", other),
    };

    private static int? NumberAfter(string prefix, string path) =>
        path.StartsWith(prefix, StringComparison.Ordinal)
        && int.TryParse(path.AsSpan(prefix.Length), NumberStyles.None, CultureInfo.InvariantCulture, out int number) ? number : null;
}
