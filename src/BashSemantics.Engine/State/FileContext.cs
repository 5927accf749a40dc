using System.Globalization;
using BashSemantics.Engine.Platform;

namespace BashSemantics.Engine.State;

/// <summary>What the kernel keeps per process to give paths their meaning: the directory, the umask and the descriptors.</summary>
internal sealed class FileContext(IPlatform platform, string directory, UnixFileMode umask, DescriptorTable descriptors)
{
    private const UnixFileMode ReadWriteForAll = (UnixFileMode)0b110_110_110;

    public IPlatform Platform { get; } = platform;

    /// <summary>The physical directory, absolute.</summary>
    public string Directory { get; set; } = directory;

    public UnixFileMode Umask { get; set; } = umask;

    public DescriptorTable Descriptors { get; } = descriptors;

    public FileContext Copy() => new(Platform, Directory, Umask, Descriptors.Copy());

    /// <summary>The absolute path to give <see cref="IFileSystem"/>. An empty path stays empty, so that it names no file.</summary>
    public string Resolve(string path) =>
        path.Length == 0 || Platform.Files.RootLength(path) > 0 ? path : Directory.EndsWith('/') ? Directory + path : $"{Directory}/{path}";

    /// <summary>As <see cref="Resolve"/>, without a leading <c>./</c>, for a path that will be shown.</summary>
    public string FullPath(string path) => Resolve(path is ['.', '/', _, ..] ? path[2..] : path);

    /// <summary>The caller releases the file.</summary>
    public Errno Open(string path, OpenMode mode, CancellationToken cancellation, out OpenFile? file)
    {
        path = Resolve(path);
        if (NamedDescriptor(path) is int number)
        {
            if (Descriptors[number] is { } open && Platform.PathToReopen(open) is { } again
                && Platform.Files.Open(again, mode, ReadWriteForAll, cancellation, out file) == Errno.None)
            {
                return Errno.None;
            }

            file = Descriptors[number]?.Retain();
            return file is null ? Errno.NoSuchFile : Errno.None;
        }

        return Platform.Files.Open(path, mode, ReadWriteForAll & ~Umask, cancellation, out file);
    }

    public Errno Stat(string path, bool followLink, out FileStatus status)
    {
        path = Resolve(path);
        if (NamedDescriptor(path) is int number)
        {
            status = Descriptors[number]?.Status ?? default;
            return Descriptors[number] is null ? Errno.NoSuchFile : Errno.None;
        }

        return Platform.Files.Stat(path, followLink, out status);
    }

    public Errno CheckAccess(string path, Access access)
    {
        path = Resolve(path);
        if (NamedDescriptor(path) is not int number)
        {
            return Platform.Files.CheckAccess(path, access);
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
    public bool IsLink(string path) => NamedDescriptor(Resolve(path)) is int number
        ? Descriptors[number] is not null || Resolve(path).StartsWith("/dev/std", StringComparison.Ordinal)
        : Stat(path, followLink: false, out FileStatus status) == Errno.None && status.Kind == FileKind.SymbolicLink;

    /// <summary>These paths mean this process's descriptors; to the OS they would mean the host's.</summary>
    private static int? NamedDescriptor(string path) => path switch
    {
        "/dev/stdin" => 0,
        "/dev/stdout" => 1,
        "/dev/stderr" => 2,
        _ => NumberAfter("/dev/fd/", path) ?? NumberAfter("/proc/self/fd/", path),
    };

    private static int? NumberAfter(string prefix, string path) =>
        path.StartsWith(prefix, StringComparison.Ordinal)
        && int.TryParse(path.AsSpan(prefix.Length), NumberStyles.None, CultureInfo.InvariantCulture, out int number) ? number : null;
}
