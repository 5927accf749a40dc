namespace BashSemantics.Engine.Platform.Unix;

/// <summary><c>getcwd</c> for any open directory.</summary>
internal static unsafe class DirectoryPath
{
    /// <summary>Null if the directory has been removed.</summary>
    public static string? Find(int directory)
    {
        FileStatus held = UnixStatus.Of(directory);
        if (AskKernel(directory) is not { } told)
        {
            return Climb(directory);
        }

        // The kernel still tells a name for a removed directory. One below a parent that we may not search cannot be checked.
        Errno error = UnixStatus.Of(told, followLink: false, out FileStatus named);
        return named.IsSameFile(held) || (error == Errno.PermissionDenied && held.Links > 0) ? told : null;
    }

    /// <summary>Looks for each directory among its parent's entries. This works without <c>/proc</c>, and at any depth.</summary>
    public static string? Climb(int directory)
    {
        string path = "", place = NativePath.AnchorOf(directory);
        FileStatus current = UnixStatus.Of(directory);
        while (UnixStatus.Of(place += "/..", followLink: false, out FileStatus parent) == Errno.None)
        {
            if (parent.IsSameFile(current))
            {
                return path.Length == 0 ? "/" : path;
            }

            if (FindName(place, current) is not { } name)
            {
                break;
            }

            path = $"/{name}{path}";
            current = parent;
        }

        return null;
    }

    private static string? AskKernel(int directory)
    {
        if (Abi.IsMac)
        {
            const int getPath = 50;
            byte* buffer = stackalloc byte[Abi.LongestPath];
            return Libc.Control(directory, getPath, (nint)buffer) < 0 ? null : CString.Read(buffer);
        }

        return Abi.HasLinuxExtras && UnixFileSystem.ReadLinkText($"/proc/self/fd/{directory}", out string path) == Errno.None ? path : null;
    }

    private static string? FindName(string parent, FileStatus wanted)
    {
        UnixFileSystem.ListEntries(parent, out List<DirectoryEntry> entries);
        return entries.Find(entry => entry.Kind is FileKind.Directory or null
            && UnixStatus.Of($"{parent}/{entry.Name}", followLink: false, out FileStatus status) == Errno.None
            && status.IsSameFile(wanted))?.Name;
    }
}
