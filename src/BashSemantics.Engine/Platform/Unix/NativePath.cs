using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Platform.Unix;

/// <summary>
/// A path as <c>openat</c> and its kin take it. A path inside a <see cref="UnixDirectory"/> starts with that one's anchor, which
/// spells out its descriptor and is taken off again here.
/// </summary>
internal readonly struct NativePath
{
    /// <summary>Linux itself would give it the same meaning. The dot keeps it apart from what scripts write.</summary>
    private const string AnchorPrefix = "/proc/self/./fd/";

    private readonly string path;
    private readonly int nameStart;

    public NativePath(string path)
    {
        this.path = path;
        Directory = Abi.CurrentDirectory;
        if (!path.StartsWith(AnchorPrefix, StringComparison.Ordinal))
        {
            return;
        }

        Directory = 0;
        for (nameStart = AnchorPrefix.Length; nameStart < path.Length && char.IsAsciiDigit(path[nameStart]); nameStart++)
        {
            Directory = (Directory * 10) + (path[nameStart] - '0');
        }

        while (nameStart < path.Length && path[nameStart] == '/')
        {
            nameStart++;
        }
    }

    /// <summary>The descriptor that <see cref="Name"/> is relative to.</summary>
    public int Directory { get; }

    public bool IsAnchored => nameStart > 0;

    public string Name => IsAnchored && nameStart == path.Length ? "." : path[nameStart..];

    /// <summary>To pin with <c>fixed</c>.</summary>
    public byte[] NameBytes => CString.From(Name);

    public static string AnchorOf(int directory) => AnchorPrefix + Integers.ToText(directory);

    /// <summary>The same file by a path from the root. In a directory that has been removed, the path names nothing.</summary>
    public string ToAbsolute()
    {
        if (!IsAnchored)
        {
            return path;
        }

        string directory = DirectoryPath.Find(Directory) ?? "/(removed)";
        return nameStart == path.Length ? directory : $"{directory.TrimEnd('/')}/{Name}";
    }
}
