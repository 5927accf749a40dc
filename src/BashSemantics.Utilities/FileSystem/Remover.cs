namespace BashSemantics.Utilities.FileSystem;

/// <summary>
/// Removes a file or a tree, for <c>rm</c> and <c>mv</c>. It never follows a link, and refuses a root, <c>.</c> and <c>..</c>.
/// </summary>
internal sealed class Remover(Utility owner)
{
    public bool Recursive { get; init; }

    public bool RemovesEmptyDirectories { get; init; }

    public bool IgnoresMissing { get; init; }

    public bool Asks { get; init; }

    public bool Verbose { get; init; }

    public bool StaysOnDevice { get; init; }

    public bool Remove(string path)
    {
        if (Recursive && owner.Files.IsDirectory(path) && Paths.BaseName(path) is "." or "..")
        {
            return owner.Fail($"refusing to remove '.' or '..' directory: skipping {PathQuoting.Always(path)}");
        }

        // With a final slash the OS would look through the link, and `rm -r link/` would empty what it points to.
        if (path.EndsWith('/')
            && owner.Disk.Stat(owner.Files.Resolve(Paths.TrimSlashes(path)), followLink: false, out FileStatus bare) == Errno.None
            && bare.Kind == FileKind.SymbolicLink)
        {
            return owner.Check(Recursive || !owner.Files.IsDirectory(path) ? Errno.NotDirectory : Errno.IsDirectory, "remove", path);
        }

        return Remove(path, null);
    }

    private bool Remove(string path, ulong? device)
    {
        LimitException.ProbeStack();
        owner.Cancellation.ThrowIfCancellationRequested();
        string absolute = owner.Files.Resolve(path);
        if (owner.Disk.Stat(absolute, followLink: false, out FileStatus status) is not Errno.None and var missing)
        {
            return (IgnoresMissing && missing is Errno.NoSuchFile or Errno.NotDirectory) || owner.Check(missing, "remove", path);
        }

        bool directory = status.Kind == FileKind.Directory;
        if (directory
            && !(Recursive ? Empty(path, status, device) : RemovesEmptyDirectories || owner.Check(Errno.IsDirectory, "remove", path)))
        {
            return false;
        }

        if (Asks && !owner.Confirm($"remove {FileModes.Describe(status)} {PathQuoting.Always(path)}?"))
        {
            return false;
        }

        Errno error = directory ? owner.Disk.RemoveDirectory(absolute) : owner.Disk.RemoveFile(absolute);
        if (Verbose && error == Errno.None)
        {
            owner.Out.Write($"removed {(directory ? "directory " : "")}{PathQuoting.Always(path)}\n");
        }

        return (IgnoresMissing && error == Errno.NoSuchFile) || owner.Check(error, "remove", path);
    }

    private bool Empty(string path, in FileStatus status, ulong? device)
    {
        string absolute = owner.Files.Resolve(path);
        if (device is null && IsRoot(absolute, status))
        {
            return owner.Fail(
                $"it is dangerous to operate recursively on {PathQuoting.Always(path)}{(path == "/" ? "" : " (same as '/')")}");
        }

        if (StaysOnDevice && device is not null && device != status.Device)
        {
            return owner.Fail($"skipping {PathQuoting.Always(path)}, since it's on a different device");
        }

        // A directory that cannot be listed can still be removed if it is empty.
        if (owner.Disk.List(absolute, out List<DirectoryEntry> entries) != Errno.None || entries.Count == 0)
        {
            return true;
        }

        if (Asks && !owner.Confirm($"descend into directory {PathQuoting.Always(path)}?"))
        {
            return false;
        }

        bool emptied = true;
        foreach (DirectoryEntry entry in entries)
        {
            emptied &= Remove(Paths.Join(path, entry.Name), status.Device);
        }

        return emptied;
    }

    /// <summary>A root is its own parent. Where files have no numbers, only its name can tell.</summary>
    private bool IsRoot(string absolute, in FileStatus status)
    {
        string resolved = owner.Disk.RealPath(absolute, out string real) == Errno.None ? real : absolute;
        return owner.Disk.RootLength(resolved) >= resolved.TrimEnd('/').Length
            || (owner.Disk.Stat(Paths.Join(absolute, ".."), followLink: true, out FileStatus parent) == Errno.None
            && parent.IsSameFile(status));
    }
}
