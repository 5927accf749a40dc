namespace BashSemantics.Engine.Platform;

[Flags]
internal enum OpenMode { Read = 1, Write = 2, Create = 4, Truncate = 8, Append = 16, Exclusive = 32 }

[Flags]
internal enum Access { Exists = 0, Execute = 1, Write = 2, Read = 4 }

/// <summary><paramref name="Kind"/> is null where the listing does not tell.</summary>
internal sealed record DirectoryEntry(string Name, FileKind? Kind);

/// <summary>
/// Files, by paths in the shell's spelling that are absolute or start with an <see cref="OpenDirectory.Anchor"/>. A mode given for a
/// new file is final: the caller has applied the shell's umask, and the host's plays no part.
/// </summary>
internal interface IFileSystem
{
    /// <summary>The length of the path's root, such as <c>/</c>, or 0 for a relative path.</summary>
    int RootLength(string path);

    /// <summary>The shell's spelling of a path that the host or a program gave, or that starts with an anchor.</summary>
    string ToShellPath(string path);

    /// <summary>As <see cref="ToShellPath"/>, for a path that a script gave: a name such as <c>/tmp</c> stays where it can.</summary>
    string ToLogicalPath(string path) => path;

    /// <summary>The <c>.exe</c> that a path lacks, if only with it there is such a file. Otherwise empty.</summary>
    string ImpliedSuffix(string path) => "";

    /// <summary>The spelling of a shell path that the host and programs understand.</summary>
    string ToNativePath(string path);

    Errno Open(string path, OpenMode mode, UnixFileMode newFileMode, CancellationToken cancellation, out OpenFile? file);

    /// <summary>Fails as <c>chdir</c> would. The caller releases the directory.</summary>
    Errno OpenDirectory(string path, out OpenDirectory? directory) => NamedDirectory.Open(this, path, out directory);

    Errno Stat(string path, bool followLink, out FileStatus status);

    Errno CheckAccess(string path, Access access);

    /// <summary>In the OS's order, without <c>.</c> and <c>..</c>.</summary>
    Errno List(string path, out List<DirectoryEntry> entries);

    Errno ReadLink(string path, out string target);

    Errno RealPath(string path, out string resolved);

    Errno CreateDirectory(string path, UnixFileMode mode);

    Errno CreateFifo(string path, UnixFileMode mode);

    /// <summary><paramref name="target"/> is stored as given.</summary>
    Errno CreateSymbolicLink(string target, string path);

    Errno CreateHardLink(string existing, string path);

    Errno RemoveFile(string path);

    Errno RemoveDirectory(string path);

    Errno Rename(string from, string to);

    Errno SetMode(string path, UnixFileMode mode);

    Errno SetOwner(string path, uint user, uint group);

    /// <summary>Nanoseconds since 1970; null keeps a time as it is.</summary>
    Errno SetTimes(string path, long? accessed, long? modified, bool followLink);
}
