namespace BashSemantics.Engine.Platform.Unix;

/// <summary>A directory held by a descriptor, so that it stays the same one whatever happens to its name.</summary>
internal sealed class UnixDirectory : OpenDirectory
{
    /// <summary>By original path. All shells in one directory share its descriptor, so a thousand sessions do not take a thousand.</summary>
    private static readonly Dictionary<string, UnixDirectory> Held = [];

    private readonly int descriptor;
    private readonly FileStatus identity;

    private UnixDirectory(int descriptor, string originalPath)
    {
        this.descriptor = descriptor;
        identity = UnixStatus.Of(descriptor);
        OriginalPath = originalPath;
        Anchor = NativePath.AnchorOf(descriptor);
    }

    public override string OriginalPath { get; }

    public override string Anchor { get; }

    public override FileStatus? Identity => identity;

    public static Errno Open(string path, out OpenDirectory? directory)
    {
        Errno error = OpenDescriptor(path, out int descriptor);
        directory = error == Errno.None
            ? Share(new UnixDirectory(descriptor, DirectoryPath.Find(descriptor) ?? new NativePath(path).ToAbsolute()))
            : null;
        return error;
    }

    /// <summary>Fails as <c>chdir</c> does: looking up the dot needs a directory and the right to search it, but none to read it.</summary>
    public static Errno OpenDescriptor(string path, out int descriptor)
    {
        descriptor = -1;
        if (path.Length == 0)
        {
            return Errno.NoSuchFile;
        }

        Errno error = Descriptor.Open(path + "/.", Abi.IsMac ? Abi.ReadOnly : Abi.SearchOnly, 0, out descriptor);

        // macOS has had the flag only since 13, so there it comes second.
        return Abi.IsMac && error == Errno.PermissionDenied ? Descriptor.Open(path + "/.", Abi.SearchOnly, 0, out descriptor) : error;
    }

    public override string? FindPath() => DirectoryPath.Find(descriptor);

    protected override void Close()
    {
        lock (Held)
        {
            if (Held.GetValueOrDefault(OriginalPath) == this)
            {
                Held.Remove(OriginalPath);
            }
        }

        Descriptor.Close(descriptor);
    }

    private static UnixDirectory Share(UnixDirectory opened)
    {
        lock (Held)
        {
            if (Held.TryGetValue(opened.OriginalPath, out UnixDirectory? known) && known.identity.IsSameFile(opened.identity)
                && known.TryRetain())
            {
                opened.Release();
                return known;
            }

            return Held[opened.OriginalPath] = opened;
        }
    }
}
