namespace BashSemantics.Utilities.FileSystem;

/// <summary>Copies a file or a tree, for <c>cp</c> and for <c>mv</c> between file systems.</summary>
internal sealed class Copier(Transfer owner, CopyPlan plan)
{
    private readonly IFileSystem disk = owner.Disk;
    private readonly ContentCopier contents = new(owner, plan);
    private readonly Dictionary<(ulong Device, ulong Inode), string> firstCopies = [];

    /// <summary>The directories being read, and the copies being made of them.</summary>
    private readonly List<FileStatus> openSources = [], openTargets = [];

    private bool metOwnCopy;

    public bool Copy(string source, string target)
    {
        metOwnCopy = false;
        bool copied = Copy(source, target, plan.Links != LinkPolicy.Never);
        return metOwnCopy ? owner.Fail($"cannot copy a directory, {source.Quoted()}, into itself, {target.Quoted()}") : copied;
    }

    public bool Preserve(in FileStatus status, string target)
    {
        string path = owner.Files.Resolve(target);
        bool isLink = status.Kind == FileKind.SymbolicLink;
        bool sameOwner = false;
        if (plan.Preserved.HasFlag(Attributes.Ownership))
        {
            Errno error = isLink
                ? owner.Tools.SetLinkOwner(path, status.User, status.Group)
                : disk.SetOwner(path, status.User, status.Group);
            sameOwner = error == Errno.None;
        }

        if (plan.Preserved.HasFlag(Attributes.Timestamps)
            && !owner.Check(disk.SetTimes(path, status.Accessed, status.Modified, !isLink), "preserve times for", target))
        {
            return false;
        }

        if (isLink || !plan.Preserved.HasFlag(Attributes.Mode))
        {
            return true;
        }

        // A copy that now belongs to someone else must not run as that someone.
        UnixFileMode mode = status.Mode;
        if (!sameOwner && owner.StatusOf(target, followLink: true) is { } copy && (copy.User != status.User || copy.Group != status.Group))
        {
            mode &= ~(UnixFileMode.SetUser | UnixFileMode.SetGroup);
        }

        return owner.Check(disk.SetMode(path, mode), "preserve permissions for", target);
    }

    private bool Copy(string source, string target, bool followLink)
    {
        LimitException.ProbeStack();
        owner.Cancellation.ThrowIfCancellationRequested();
        if (!owner.Check(owner.Files.Stat(source, followLink, out FileStatus status), "stat", source))
        {
            return false;
        }

        if (status.Kind == FileKind.Directory)
        {
            return plan.Recursive
                ? CopyDirectory(source, status, target)
                : owner.Fail($"-r not specified; omitting directory {source.Quoted()}");
        }

        bool writesThrough = HasContent(status) && !plan.ReplacesTarget && owner.Backups is null;
        Errno error = owner.Files.Stat(target, writesThrough, out FileStatus existing);
        if (error != Errno.None)
        {
            bool mayCreate = error == Errno.NoSuchFile || target.EndsWith('/') || (error == Errno.LinkLoop && plan.Forces);
            return mayCreate ? CopyFile(source, status, target, existing: null, backup: null) : owner.Check(error, "stat", target);
        }

        if (plan.Overwriting == Overwriting.Never || (plan.Product == CopyProduct.HardLink && existing.IsSameFile(status)))
        {
            return true;
        }

        if (WouldLoseSource(source, status, target, existing, writesThrough))
        {
            return owner.RefuseSameFile(source, target);
        }

        if (plan.OnlyNewer && status.Modified <= existing.Modified)
        {
            return true;
        }

        if (plan.Overwriting == Overwriting.IfConfirmed && !owner.Confirm($"overwrite {target.Quoted()}?"))
        {
            return true;
        }

        return owner.KindsAgree(source, status, target, existing)
            && owner.WithBackup(source, target, backup => CopyFile(source, status, target, backup is null ? existing : null, backup));
    }

    private bool HasContent(in FileStatus status) => plan.Product is CopyProduct.Content or CopyProduct.EmptyFile
        && (status.Kind == FileKind.Regular || (plan.ReadsSpecialFiles && status.Kind != FileKind.SymbolicLink));

    private bool WouldLoseSource(string source, in FileStatus status, string target, in FileStatus existing, bool writesThrough)
    {
        if (writesThrough && existing.IsSameFile(status))
        {
            return true;
        }

        // A link that is copied as a link is not read through, and the backup keeps what it led to.
        if (status.Kind == FileKind.SymbolicLink && owner.Backups is not null)
        {
            return owner.Locate(source) == owner.Locate(target);
        }

        return owner.LeadsTo(source, target) || owner.Locate(source) == owner.Locate(target);
    }

    private bool CopyDirectory(string source, FileStatus status, string target)
    {
        if (openTargets.Exists(copy => copy.IsSameFile(status)))
        {
            metOwnCopy = true;
            return false;
        }

        if (openSources.Exists(ancestor => ancestor.IsSameFile(status)))
        {
            return owner.Fail($"cannot copy cyclic symbolic link {source.Quoted()}");
        }

        FileStatus? existing = owner.StatusOf(target, followLink: false);
        if (existing is { } found && found.IsSameFile(status))
        {
            return owner.RefuseSameFile(source, target);
        }

        if (existing is not null && !owner.KindsAgree(source, status, target, existing.Value))
        {
            return false;
        }

        string absolute = owner.Files.Resolve(target);
        UnixFileMode mode =
            (plan.UsesDefaultMode ? FileModes.All : status.Mode & (FileModes.All | UnixFileMode.StickyBit)) & ~owner.Files.Umask;
        if (existing is null)
        {
            if (!owner.Check(disk.CreateDirectory(absolute, mode | FileModes.Owner), "create directory", target))
            {
                return false;
            }

            Announce(source, target, backup: null);
        }

        bool leavesDevice = plan.StaysOnDevice && openSources.Count > 0 && openSources[0].Device != status.Device;
        bool copied = leavesDevice || CopyEntries(source, status, target);
        if (existing is null && !mode.HasFlag(FileModes.Owner))
        {
            disk.SetMode(absolute, mode);
        }

        return Preserve(status, target) && copied;
    }

    private bool CopyEntries(string source, in FileStatus status, string target)
    {
        bool copied = owner.Check(disk.List(owner.Files.Resolve(source), out List<DirectoryEntry> entries), "access", source);
        openSources.Add(status);
        openTargets.Add(owner.StatusOf(target, followLink: true) ?? default);
        foreach (DirectoryEntry entry in entries)
        {
            copied &= Copy(Paths.Join(source, entry.Name), Paths.Join(target, entry.Name), plan.Links == LinkPolicy.Always);
        }

        openSources.RemoveAt(openSources.Count - 1);
        openTargets.RemoveAt(openTargets.Count - 1);
        return copied;
    }

    private bool CopyFile(string source, FileStatus status, string target, FileStatus? existing, string? backup)
    {
        bool exists = existing is not null;
        if (exists && plan.ReplacesTarget && plan.Announces)
        {
            owner.Out.WriteLine($"removed {target.Quoted()}");
        }

        Announce(source, target, backup);
        if (plan.Product is CopyProduct.HardLink or CopyProduct.SymbolicLink)
        {
            return Link(source, status, target,
                replaces: exists && (plan.Forces || plan.ReplacesTarget || plan.Overwriting == Overwriting.IfConfirmed));
        }

        bool tracksLinks =
            plan.Preserved.HasFlag(Attributes.Links) && status.Inode != 0 && (status.Links > 1 || plan.Links != LinkPolicy.Never);
        if (tracksLinks && firstCopies.TryGetValue((status.Device, status.Inode), out string? first))
        {
            return owner.Check(Create(target, exists, path => disk.CreateHardLink(first, path)), "create hard link", target);
        }

        bool sharesTarget = plan.Preserved.HasFlag(Attributes.Links) && existing is { Links: > 1, Kind: FileKind.Regular };
        bool copied = HasContent(status)
            ? contents.Copy(source, status, target, exists, replaces: exists && (plan.ReplacesTarget || sharesTarget))
            : Recreate(source, status, target, exists);
        if (copied && tracksLinks)
        {
            firstCopies[(status.Device, status.Inode)] = owner.Files.Resolve(target);
        }

        return copied && Preserve(status, target);
    }

    private bool Link(string source, in FileStatus status, string target, bool replaces)
    {
        if (plan.Product == CopyProduct.HardLink)
        {
            string original = status.Kind == FileKind.SymbolicLink ? owner.Files.Resolve(source) : Canonical.Resolve(owner.Files, source);
            return owner.Check(
                Create(target, replaces, path => disk.CreateHardLink(original, path)), $"create hard link {target.Quoted()} to", source);
        }

        if (disk.RootLength(source) == 0 && owner.StatusOf(Paths.DirectoryName(target), followLink: true) is { } directory
            && owner.StatusOf(".", followLink: true) is { } here && !here.IsSameFile(directory))
        {
            return owner.Fail($"{target.QuotedIfNeeded()}: can make relative symbolic links only in current directory");
        }

        return owner.Check(
            Create(target, replaces, path => disk.CreateSymbolicLink(source, path)), $"create symbolic link {target.Quoted()} to", source);
    }

    private bool Recreate(string source, FileStatus status, string target, bool exists)
    {
        if (status.Kind == FileKind.SymbolicLink)
        {
            return owner.Check(disk.ReadLink(owner.Files.Resolve(source), out string text), "read symbolic link", source)
                && owner.Check(Create(target, exists, path => disk.CreateSymbolicLink(text, path)), "create symbolic link", target);
        }

        if (status.Kind == FileKind.Fifo)
        {
            return owner.Check(
                Create(target, exists, path => disk.CreateFifo(path, status.Mode & ~owner.Files.Umask)), "create fifo", target);
        }

        return owner.Check(Errno.NotSupported, "create special file", target);
    }

    private Errno Create(string target, bool replaces, Func<string, Errno> create) =>
        replaces ? TemporaryFile.CreateOver(owner, target, create) : create(owner.Files.Resolve(target));

    private void Announce(string source, string target, string? backup)
    {
        if (plan.Announces)
        {
            owner.Announce(source, target, backup);
        }
    }
}
