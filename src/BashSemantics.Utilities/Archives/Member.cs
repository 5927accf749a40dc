namespace BashSemantics.Utilities.Archives;

/// <summary>A file in an archive. A directory's name ends in a slash.</summary>
internal sealed record Member(string Name, FileKind Kind, UnixFileMode Mode)
{
    public long Size { get; init; }

    /// <summary>Nanoseconds since 1970.</summary>
    public long Modified { get; init; }

    /// <summary>What a symbolic link holds, or the member that a hard link is another name of.</summary>
    public string Link { get; init; } = "";

    public bool IsHardLink { get; init; }

    public uint User { get; init; }

    public uint Group { get; init; }

    public string UserName { get; init; } = "";

    public string GroupName { get; init; } = "";

    public DeviceNumber Device { get; init; }
}
