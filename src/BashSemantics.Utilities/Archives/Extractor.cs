using BashSemantics.Utilities.FileSystem;

namespace BashSemantics.Utilities.Archives;

/// <summary>
/// Makes the members of an archive in one folder, and nothing outside it: not by <c>..</c>, an absolute name or a link, whether that
/// came from the archive or was there before. A file that exists is replaced whole or not at all.
/// </summary>
internal sealed class Extractor
{
    private readonly Utility owner;
    private readonly IFileSystem disk;
    private readonly string root;
    private readonly bool isWindows;
    private readonly List<(string Name, Member Member)> directories = [];
    private string? lastParent;

    public Extractor(Utility owner, string folder)
    {
        this.owner = owner;
        disk = owner.Disk;
        isWindows = disk.RootLength("C:/") > 0;
        Errno error = disk.RealPath(owner.Files.Resolve(folder), out root);
        UtilityException.ThrowIfFailed(
            error == Errno.None && !owner.Files.IsDirectory(root) ? Errno.NotDirectory : error, $"{folder}: Cannot open");
    }

    public bool SetsOwners { get; init; }

    public bool SetsTimes { get; init; } = true;

    /// <summary>Whether a link to a directory inside the folder stays where the archive has a directory.</summary>
    public bool KeepsDirectoryLinks { get; init; }

    public bool UpdatesExistingDirectories { get; init; } = true;

    /// <summary>What the member would replace.</summary>
    public FileStatus? Existing(string name) => Relative(name) is { } relative ? owner.StatusOf(PathOf(relative), followLink: false) : null;

    /// <summary>Reports a failure, and returns whether there was none.</summary>
    public bool Extract(Member member, Action<Output> writeContent)
    {
        if (Relative(member.Name) is not { } name)
        {
            return owner.Fail($"{member.Name}: Member name contains '..'");
        }

        if (name == "" && member.Kind != FileKind.Directory)
        {
            return owner.Fail($"{member.Name}: Cannot open", Errno.IsDirectory);
        }

        if (!Reach(name, member.Name, create: true))
        {
            return false;
        }

        Errno error = member switch
        {
            { IsHardLink: true } => MakeHardLink(name, member),
            { Kind: FileKind.Directory } => MakeDirectory(name, member),
            { Kind: FileKind.Regular } => MakeFile(PathOf(name), member, writeContent),
            { Kind: FileKind.SymbolicLink } => Make(PathOf(name), path => disk.CreateSymbolicLink(member.Link, path)),
            { Kind: FileKind.Fifo } => Make(PathOf(name), path => disk.CreateFifo(path, member.Mode)),
            _ => Errno.NotSupported,
        };
        if (error == Errno.None && member is { IsHardLink: false, Kind: FileKind.SymbolicLink or FileKind.Fifo })
        {
            SetAttributes(PathOf(name), member);
        }

        return error == Errno.None || owner.Fail($"{member.Name}: Cannot create", error);
    }

    /// <summary>A directory gets its mode and time last, since the one could bar its files and they would change the other.</summary>
    public void Finish()
    {
        foreach ((string name, Member member) in directories.OrderByDescending(directory => directory.Name.Length))
        {
            if (Reach(name, member.Name, create: false) && Existing(name) is { Kind: FileKind.Directory })
            {
                SetAttributes(PathOf(name), member);
            }
        }

        directories.Clear();
    }

    /// <summary>The name below the folder, without empty parts; null if it would climb.</summary>
    private string? Relative(string name)
    {
        if (isWindows)
        {
            name = (name is [_, ':', ..] ? name[2..] : name).Replace('\\', '/');
        }

        string[] parts = Array.FindAll(name.Split('/'), part => part is not ("" or "."));

        // Windows drops the dots and spaces that end a name.
        return Array.Exists(parts, part => part == ".." || part.Contains('\0') || (isWindows && part.TrimEnd('.', ' ') == ""))
            ? null
            : string.Join('/', parts);
    }

    private string PathOf(string relative) => relative == "" ? root : Paths.Join(root, relative);

    private bool LeadsInside(string path) => disk.RealPath(path, out string real) == Errno.None && Paths.IsWithin(real, root);

    /// <summary>Checks, and perhaps makes, the directories on the way to a name.</summary>
    private bool Reach(string name, string shownName, bool create)
    {
        string parent = Paths.DirectoryName(name);
        if (parent == lastParent)
        {
            return true;
        }

        foreach (string path in Paths.Ancestors(name).Select(PathOf))
        {
            Errno error = disk.Stat(path, followLink: false, out FileStatus status);
            if (error == Errno.NoSuchFile && create)
            {
                error = disk.CreateDirectory(path, FileModes.All & ~owner.Files.Umask);
            }
            else if (error == Errno.None && status.Kind == FileKind.SymbolicLink && !LeadsInside(path))
            {
                return owner.Fail($"{shownName}: Cannot extract through a link that leads out of the folder");
            }

            if (error != Errno.None)
            {
                return owner.Fail($"{shownName}: Cannot open", error);
            }
        }

        lastParent = parent;
        return true;
    }

    /// <summary>Whatever is in the way is replaced and never followed.</summary>
    private Errno Make(string path, Func<string, Errno> create)
    {
        Errno error = create(path);
        return error == Errno.Exists && (error = ClearWay(path)) == Errno.None ? TemporaryFile.CreateOver(owner, path, create) : error;
    }

    private Errno ClearWay(string path)
    {
        // What is replaced may have been a step on the way that was last checked.
        lastParent = null;
        return owner.StatusOf(path, followLink: false) is { Kind: FileKind.Directory } ? disk.RemoveDirectory(path) : Errno.None;
    }

    private Errno MakeHardLink(string name, Member member)
    {
        if (Relative(member.Link) is not { } original || !Reach(original, member.Name, create: false))
        {
            return Errno.NotPermitted;
        }

        // Some systems link to what a symbolic link leads to.
        return owner.LinkText(PathOf(original)) is { } text
            ? Make(PathOf(name), path => disk.CreateSymbolicLink(text, path))
            : Make(PathOf(name), path => disk.CreateHardLink(PathOf(original), path));
    }

    private Errno MakeDirectory(string name, Member member)
    {
        string path = PathOf(name);
        FileKind? existing = owner.StatusOf(path, followLink: false)?.Kind;
        if (existing == FileKind.SymbolicLink && KeepsDirectoryLinks && LeadsInside(path) && owner.Files.IsDirectory(path))
        {
            return Errno.None;
        }

        if (existing is not (null or FileKind.Directory))
        {
            lastParent = null;
            disk.RemoveFile(path);
        }

        Errno error = existing == FileKind.Directory
            ? Errno.None
            : disk.CreateDirectory(path, (member.Mode & FileModes.All) | FileModes.Owner);
        if (error == Errno.None && (existing != FileKind.Directory || UpdatesExistingDirectories))
        {
            directories.Add((name, member));
        }

        return error;
    }

    private Errno MakeFile(string path, Member member, Action<Output> writeContent)
    {
        const OpenMode New = OpenMode.Write | OpenMode.Create | OpenMode.Exclusive;
        string written = path;
        Errno error = disk.Open(path, New, member.Mode & FileModes.All, owner.Cancellation, out OpenFile? file);
        if (error != Errno.None && owner.StatusOf(path, followLink: false) is not null && (error = ClearWay(path)) == Errno.None)
        {
            written = TemporaryFile.NameIn(owner, Paths.DirectoryName(path));
            error = disk.Open(written, New, member.Mode & FileModes.All, owner.Cancellation, out file);
        }

        if (error != Errno.None)
        {
            return error;
        }

        bool whole = false;
        try
        {
            using (var output = new Output(file, owner.Cancellation))
            {
                writeContent(output);
                output.Flush();
            }

            SetAttributes(written, member);
            error = written == path ? Errno.None : disk.Rename(written, path);
            whole = error == Errno.None;
            return error;
        }
        finally
        {
            if (!whole)
            {
                disk.RemoveFile(written);
            }
        }
    }

    private void SetAttributes(string path, Member member)
    {
        if (SetsOwners && owner.Tools.SetLinkOwner(path, member.User, member.Group) is not Errno.None and var error)
        {
            owner.Fail($"{member.Name}: Cannot change ownership to uid {member.User}, gid {member.Group}", error);
        }

        if (member.Kind == FileKind.Directory || (member.Kind == FileKind.Regular && member.Mode > FileModes.All))
        {
            disk.SetMode(path, member.Mode);
        }

        if (SetsTimes)
        {
            disk.SetTimes(path, null, member.Modified, followLink: false);
        }
    }
}
