namespace BashSemantics.Utilities.FileSystem;

internal enum FileTime { Modified, Accessed, Changed, Born }

/// <summary>The times of a file, as the utilities' flags name them.</summary>
internal static class FileTimes
{
    /// <summary>Reads the value of <c>--time</c>.</summary>
    public static FileTime Chosen(Options options) =>
        options.Choice("time", "atime", "access", "use", "ctime", "status", "birth", "creation") switch
        {
            "atime" or "access" or "use" => FileTime.Accessed,
            "ctime" or "status" => FileTime.Changed,
            null => FileTime.Modified,
            _ => FileTime.Born,
        };

    /// <summary>0 for a birth that the file system does not record.</summary>
    public static long Of(Utility owner, string path, in FileStatus status, FileTime which) => which switch
    {
        FileTime.Modified => status.Modified,
        FileTime.Accessed => status.Accessed,
        FileTime.Changed => status.Changed,
        _ => Details(owner, path, status).Born ?? 0,
    };

    public static FileDetails Details(Utility owner, string path, in FileStatus status)
    {
        owner.Tools.GetDetails(owner.Files.Resolve(path), followLink: status.Kind != FileKind.SymbolicLink, out FileDetails? details);
        return details ?? new FileDetails(4096, null, default);
    }
}
