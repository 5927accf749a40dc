namespace BashSemantics.Utilities.FileSystem;

internal enum Prompting { Never, IfProtected, Always }

/// <summary>
/// Removes a file or a tree, for <c>rm</c> and <c>mv</c>. It never follows a link, and refuses a root, <c>.</c> and <c>..</c>.
/// </summary>
internal sealed class Remover(Utility owner)
{
    public bool Recursive { get; init; }

    public bool RemovesEmptyDirectories { get; init; }

    public bool IgnoresMissing { get; init; }

    public Prompting Prompting { get; init; }

    public bool Verbose { get; init; }

    public bool StaysOnDevice { get; init; }

    public bool SparesMountPoints { get; init; }

    public void Remove(string path)
    {
        if (Recursive && Paths.BaseName(path) is "." or ".." && owner.Files.IsDirectory(path))
        {
            owner.Fail($"refusing to remove '.' or '..' directory: skipping {path.Quoted()}");
        }
        else if (path.EndsWith('/') && owner.StatusOf(Paths.TrimSlashes(path), followLink: false) is { Kind: FileKind.SymbolicLink })
        {
            // With a final slash the OS would look through the link, and `rm -r link/` would empty what it points to.
            owner.Check(Recursive || !owner.Files.IsDirectory(path) ? Errno.NotDirectory : Errno.IsDirectory, "remove", path);
        }
        else
        {
            Remove(path, listedKind: null, parentDevice: null);
        }
    }

    private bool Remove(string path, FileKind? listedKind, ulong? parentDevice)
    {
        LimitException.ProbeStack();
        owner.Cancellation.ThrowIfCancellationRequested();
        string absolute = owner.Files.Resolve(path);
        if (listedKind is not (null or FileKind.Directory) && Prompting == Prompting.Never)
        {
            return Report(owner.Disk.RemoveFile(absolute), path, "");
        }

        if (owner.Disk.Stat(absolute, followLink: false, out FileStatus status) is not Errno.None and var missing)
        {
            return Report(missing, path, "");
        }

        if (status.Kind != FileKind.Directory)
        {
            return !Agrees("remove", path, status) || Report(owner.Disk.RemoveFile(absolute), path, "");
        }

        if (!Recursive && !RemovesEmptyDirectories)
        {
            return Report(Errno.IsDirectory, path, "");
        }

        if (Recursive && !Empty(path, status, parentDevice))
        {
            return false;
        }

        return !Agrees("remove", path, status) || Report(owner.Disk.RemoveDirectory(absolute), path, "directory ");
    }

    private bool Agrees(string action, string path, in FileStatus status)
    {
        if (Prompting == Prompting.Never)
        {
            return true;
        }

        bool isProtected = status.Kind != FileKind.SymbolicLink && owner.Files.CheckAccess(path, Access.Write) == Errno.PermissionDenied;
        if (!isProtected && Prompting == Prompting.IfProtected)
        {
            return true;
        }

        return owner.Confirm($"{action} {(isProtected ? "write-protected " : "")}{FileModes.Describe(status)} {path.Quoted()}?");
    }

    private bool MayEnter(string path, in FileStatus status, ulong? parentDevice)
    {
        if (parentDevice is null && IsRoot(owner, path, status))
        {
            return RefuseRoot(owner, path);
        }

        if (parentDevice is null && SparesMountPoints)
        {
            parentDevice = owner.StatusOf(Paths.Join(path, ".."), followLink: true)?.Device;
        }
        else if (!StaysOnDevice)
        {
            return true;
        }

        return parentDevice is null || parentDevice == status.Device
            || owner.Fail($"skipping {path.Quoted()}, since it's on a different device");
    }

    public static bool RefuseRoot(Utility owner, string path) =>
        owner.Fail($"it is dangerous to operate recursively on {path.Quoted()}{(path == "/" ? "" : " (same as '/')")}");

    /// <summary>A root is its own parent. Where files have no numbers, only its name can tell.</summary>
    public static bool IsRoot(Utility owner, string path, in FileStatus status)
    {
        string absolute = owner.Files.Resolve(path);
        string resolved = owner.Disk.RealPath(absolute, out string real) == Errno.None ? real : absolute;
        resolved = owner.Disk.ToNativePath(resolved);
        return owner.Disk.RootLength(resolved) >= resolved.TrimEnd('/').Length
            || (owner.Disk.Stat(Paths.Join(absolute, ".."), followLink: true, out FileStatus parent) == Errno.None
            && parent.IsSameFile(status));
    }

    private bool Report(Errno error, string path, string noun)
    {
        if (error == Errno.None && Verbose)
        {
            owner.Out.WriteLine($"removed {noun}{path.Quoted()}");
        }

        return (IgnoresMissing && error is Errno.NoSuchFile or Errno.NotDirectory) || owner.Check(error, "remove", path);
    }

    /// <summary>Returns false if there is no point in trying to remove the directory.</summary>
    private bool Empty(string path, in FileStatus status, ulong? parentDevice)
    {
        if (!MayEnter(path, status, parentDevice))
        {
            return false;
        }

        // A directory that cannot be listed can still be removed if it is empty.
        if (owner.Disk.List(owner.Files.Resolve(path), out List<DirectoryEntry> entries) != Errno.None || entries.Count == 0)
        {
            return true;
        }

        if (!Agrees("descend into", path, status))
        {
            return false;
        }

        bool emptied = true;
        foreach (DirectoryEntry entry in entries)
        {
            emptied &= Remove(Paths.Join(path, entry.Name), entry.Kind, status.Device);
        }

        return emptied;
    }
}
