namespace BashSemantics.Utilities.FileSystem;

[Flags]
internal enum Attributes { Mode = 1, Ownership = 2, Timestamps = 4, Links = 8, All = 15 }

/// <summary>Copies a file or a tree, for <c>cp</c> and for <c>mv</c> between file systems.</summary>
internal sealed class Copier(Transfer owner, Attributes preserved)
{
    private readonly IFileSystem disk = owner.Disk;
    private readonly Dictionary<(ulong Device, ulong Inode), string> firstCopies = [];
    private readonly List<FileStatus> ancestors = [];

    public bool Recursive { get; init; }

    public bool FollowsLinks { get; init; }

    public bool Copy(string source, string target, bool followLink)
    {
        LimitException.ProbeStack();
        owner.Cancellation.ThrowIfCancellationRequested();
        if (!owner.Check(owner.Files.Stat(source, followLink, out FileStatus status), "stat", source))
        {
            return false;
        }

        if (status.Kind == FileKind.Directory && !Recursive)
        {
            return owner.Fail($"-r not specified; omitting directory {PathQuoting.Always(source)}");
        }

        bool copiesContent = status.Kind == FileKind.Regular || (!Recursive && status.Kind != FileKind.SymbolicLink);
        bool exists = owner.Files.Stat(target, followLink: copiesContent, out FileStatus existing) == Errno.None;
        if (exists && status.Kind != FileKind.Directory && owner.Options.Has("no-clobber"))
        {
            return true;
        }

        if (exists
            && (existing.IsSameFile(status) || IsLinkTo(source, existing) || owner.Files.Resolve(source) == owner.Files.Resolve(target)))
        {
            return owner.RefuseSameFile(source, target);
        }

        if (exists && !owner.KindsAgree(source, status, target, existing))
        {
            return false;
        }

        return status.Kind == FileKind.Directory ? CopyDirectory(source, status, target, exists)
            : (exists && !owner.MayOverwrite(status, target, existing)) || CopyFile(source, status, target, exists, copiesContent);
    }

    private bool IsLinkTo(string source, in FileStatus target) =>
        owner.Files.Stat(source, followLink: true, out FileStatus behind) == Errno.None && behind.IsSameFile(target);

    private bool CopyDirectory(string source, FileStatus status, string target, bool exists)
    {
        string absolute = owner.Files.Resolve(target);
        UnixFileMode mode = status.Mode & FileModes.All & ~owner.Files.Umask;
        if (ancestors.Exists(ancestor => ancestor.IsSameFile(status)))
        {
            return owner.Fail($"cannot copy cyclic symbolic link {PathQuoting.Always(source)}");
        }

        if (!owner.Check(disk.List(owner.Files.Resolve(source), out List<DirectoryEntry> entries), "access", source)
            || !(exists || owner.Check(disk.CreateDirectory(absolute, mode | FileModes.Owner), "create directory", target)))
        {
            return false;
        }

        if (!exists)
        {
            Announce(source, target);
        }

        // A followed link may lead into the copy that is being made, which would never end.
        disk.Stat(absolute, followLink: true, out FileStatus made);
        ancestors.AddRange([status, made]);
        bool copied = true;
        foreach (DirectoryEntry entry in entries)
        {
            copied &= Copy(Paths.Join(source, entry.Name), Paths.Join(target, entry.Name), FollowsLinks);
        }

        ancestors.RemoveRange(ancestors.Count - 2, 2);
        if (!exists && !mode.HasFlag(FileModes.Owner))
        {
            disk.SetMode(absolute, mode);
        }

        return Preserve(status, target) && copied;
    }

    private bool CopyFile(string source, in FileStatus status, string target, bool exists, bool copiesContent)
    {
        string from = owner.Files.Resolve(source);
        string to = owner.Files.Resolve(target);
        bool tracksLinks = preserved.HasFlag(Attributes.Links) && status.Links > 1 && status.Inode != 0;
        string? linked;
        if (owner.Options.Has("l"))
        {
            linked = from;
        }
        else if (tracksLinks)
        {
            linked = firstCopies.GetValueOrDefault((status.Device, status.Inode));
        }
        else
        {
            linked = null;
        }

        bool asLink = owner.Options.Last("l", "s") is not null;
        if (owner.Options.Has("remove-destination") || (exists && (asLink ? owner.Options.Has("f") : !copiesContent || linked is not null)))
        {
            disk.RemoveFile(to);
        }

        Announce(source, target);
        bool copied;
        if (owner.Options.Has("s"))
        {
            copied = owner.Check(disk.CreateSymbolicLink(source, to), "create symbolic link", target);
        }
        else if (linked is not null)
        {
            copied = owner.Check(disk.CreateHardLink(linked, to), "create hard link", target);
        }
        else if (copiesContent)
        {
            copied = CopyContent(source, status, target, exists);
        }
        else if (status.Kind == FileKind.SymbolicLink)
        {
            copied = owner.Check(disk.ReadLink(from, out string text), "read symbolic link", source)
                && owner.Check(disk.CreateSymbolicLink(text, to), "create symbolic link", target);
        }
        else
        {
            copied = owner.Check(status.Kind == FileKind.Fifo ? disk.CreateFifo(to, status.Mode & ~owner.Files.Umask) : Errno.NotSupported,
                "create special file", target);
        }

        if (copied && tracksLinks)
        {
            firstCopies.TryAdd((status.Device, status.Inode), to);
        }

        return copied && (asLink || Preserve(status, target));
    }

    private bool CopyContent(string source, in FileStatus status, string target, bool exists)
    {
        Errno error = owner.TryOpenInput(source == "-" ? "./-" : source, out Input? opened);
        using Input? input = opened;
        if (input is null)
        {
            return owner.Fail($"cannot open {PathQuoting.Always(source)} for reading", error);
        }

        OpenFile? file = null;
        string to = owner.Files.Resolve(target);
        error = exists ? owner.Files.Open(target, OpenMode.Write | OpenMode.Truncate, owner.Cancellation, out file) : Errno.NoSuchFile;
        if (error == Errno.NoSuchFile || (error != Errno.None && owner.Options.Has("f") && disk.RemoveFile(to) == Errno.None))
        {
            UnixFileMode mode = status.Mode & FileModes.All & ~owner.Files.Umask;
            error = disk.Open(to, OpenMode.Write | OpenMode.Create | OpenMode.Exclusive, mode, owner.Cancellation, out file);
        }

        using var output = new Output(file, owner.Cancellation);
        if (error == Errno.Exists && owner.Files.CheckAccess(target, Access.Exists) == Errno.NoSuchFile)
        {
            return owner.Fail($"not writing through dangling symlink {PathQuoting.Always(target)}");
        }

        try
        {
            if (owner.Check(error == Errno.IsDirectory ? Errno.NotDirectory : error, "create regular file", target))
            {
                input.CopyTo(output);
                output.Flush();
            }

            return error == Errno.None && !input.Failed;
        }
        catch (SystemCallException failure) when (failure.Error != Errno.BrokenPipe)
        {
            return owner.Fail($"error writing {PathQuoting.Always(target)}", failure.Error);
        }
    }

    private void Announce(string source, string target)
    {
        if (owner is Cp)
        {
            owner.Announce(source, "->", target);
        }
    }

    private bool Preserve(in FileStatus status, string target)
    {
        string path = owner.Files.Resolve(target);
        bool isLink = status.Kind == FileKind.SymbolicLink;

        // A copy that now belongs to someone else must not run as that someone.
        bool sameOwner = !isLink && preserved.HasFlag(Attributes.Ownership) && disk.SetOwner(path, status.User, status.Group) == Errno.None;
        UnixFileMode mode = sameOwner ? status.Mode : status.Mode & ~(UnixFileMode.SetUser | UnixFileMode.SetGroup);
        return (!preserved.HasFlag(Attributes.Timestamps)
            || owner.Check(disk.SetTimes(path, status.Accessed, status.Modified, !isLink), "preserve times for", target))
            && (isLink || !preserved.HasFlag(Attributes.Mode) || owner.Check(disk.SetMode(path, mode), "preserve permissions for", target));
    }
}
