namespace BashSemantics.Engine.Platform;

internal enum FileKind { Regular, Directory, SymbolicLink, Fifo, Socket, CharacterDevice, BlockDevice }

/// <summary>What <c>stat</c> tells. Times are nanoseconds since 1970.</summary>
internal readonly record struct FileStatus(FileKind Kind, UnixFileMode Mode)
{
    public long Size { get; init; }

    /// <summary>In units of 512 bytes.</summary>
    public long Blocks { get; init; }

    public long Links { get; init; }

    public ulong Device { get; init; }

    public ulong Inode { get; init; }

    public uint User { get; init; }

    public uint Group { get; init; }

    public long Accessed { get; init; }

    public long Modified { get; init; }

    public long Changed { get; init; }

    public bool IsSameFile(in FileStatus other) => Inode != 0 && Inode == other.Inode && Device == other.Device;
}
