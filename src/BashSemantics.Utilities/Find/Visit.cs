namespace BashSemantics.Utilities.Find;

/// <summary>A file on the walk. Its status is read only if the listing does not tell enough.</summary>
internal sealed class Visit(Utility find, string path, string root, int depth, bool followLink, FileKind? listedKind)
{
    private FileStatus? status;
    private Errno error;

    public string Path => path;

    public string Root => root;

    public int Depth => depth;

    public string Name => Paths.BaseName(path);

    public bool MayVanish { get; init; }

    public bool IsPruned { get; set; }

    public FileKind Kind => KindIsListed ? listedKind!.Value : Status.Kind;

    public FileStatus Status => status ??= ReadStatus();

    public string LinkTarget =>
        Kind == FileKind.SymbolicLink && find.Disk.ReadLink(find.Files.Resolve(path), out string target) == Errno.None ? target : "";

    private bool KindIsListed => listedKind is not null && !(followLink && listedKind == FileKind.SymbolicLink);

    public static char Letter(FileKind kind) => "fdlpscb"[(int)kind];

    public bool Exists()
    {
        status ??= KindIsListed ? null : ReadStatus();
        return error == Errno.None;
    }

    /// <summary>The kind that the opposite choice about links would give.</summary>
    public FileKind OtherKind() => find.Files.Stat(path, !followLink, out FileStatus other) == Errno.None ? other.Kind : Kind;

    private FileStatus ReadStatus()
    {
        // A link that leads nowhere is seen as itself.
        error = find.Files.Stat(path, followLink, out FileStatus found);
        if (followLink && error == Errno.NoSuchFile)
        {
            error = find.Files.Stat(path, followLink: false, out found);
        }

        if (error != Errno.None && !(MayVanish && error == Errno.NoSuchFile))
        {
            find.Fail(find.Quote(path), error);
        }

        return found;
    }
}
