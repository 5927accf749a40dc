namespace BashSemantics.Engine.Platform;

/// <summary>What <c>stat</c> tells beyond <see cref="FileStatus"/>.</summary>
/// <param name="Born">Nanoseconds since 1970; null where the file system does not keep it.</param>
/// <param name="SpecialDevice">For a device file, the device that it stands for.</param>
internal sealed record FileDetails(long BlockSize, long? Born, DeviceNumber SpecialDevice);

internal readonly record struct DeviceNumber(uint Major, uint Minor)
{
    /// <summary>Both numbers in one, as Linux packs them.</summary>
    public ulong Packed => ((Major & 0xFFFUL) << 8) | ((Major & ~0xFFFUL) << 32) | (Minor & 0xFFUL) | ((Minor & ~0xFFUL) << 12);

    public static DeviceNumber Unpack(ulong packed) =>
        new((uint)((packed >> 8) & 0xFFF) | ((uint)(packed >> 32) & ~0xFFFU), (uint)(packed & 0xFF) | ((uint)(packed >> 12) & ~0xFFU));
}

/// <summary>The room on a file system. <paramref name="AvailableBlocks"/> leaves out those kept for the administrator.</summary>
internal sealed record VolumeStatus(long BlockSize, long Blocks, long FreeBlocks, long AvailableBlocks)
{
    public long Files { get; init; }

    public long FreeFiles { get; init; }

    public long LongestName { get; init; } = 255;

    public ulong Id { get; init; }

    /// <summary>Linux's number for the kind of file system, or 0.</summary>
    public long TypeNumber { get; init; }
}

internal sealed record Mount(string Source, string Directory, string Type);

internal enum FileLock { None, Shared, Exclusive }

/// <summary>A process as <c>ps</c> shows it. What the OS does not tell keeps its default.</summary>
internal sealed record ProcessFacts(int Id, string Name)
{
    public int ParentId { get; init; }

    public int GroupId { get; init; }

    public int SessionId { get; init; }

    public uint User { get; init; }

    public uint Group { get; init; }

    public IReadOnlyList<string> Arguments { get; init; } = [];

    public char State { get; init; } = 'S';

    public string? Terminal { get; init; }

    public int Niceness { get; init; }

    public int Threads { get; init; } = 1;

    public long ResidentBytes { get; init; }

    public long VirtualBytes { get; init; }

    public TimeSpan ProcessorTime { get; init; }

    public TimeSpan Age { get; init; }
}

/// <summary>The calls that only the bundled utilities make. Paths are as for <see cref="IFileSystem"/>.</summary>
internal interface ISystemTools
{
    /// <summary>The host's own, from -20 to 19.</summary>
    int Niceness { get; }

    Errno GetDetails(string path, bool followLink, out FileDetails? details);

    Errno GetVolume(string path, out VolumeStatus? volume);

    List<Mount> ListMounts();

    /// <summary>As <see cref="IFileSystem.SetOwner"/>, for a link itself.</summary>
    Errno SetLinkOwner(string path, uint user, uint group);

    Errno SetLength(OpenFile file, long length);

    /// <summary>Nanoseconds since 1970; null keeps a time as it is.</summary>
    Errno SetTimes(OpenFile file, long? accessed, long? modified);

    /// <summary>Waits until what was written is on the disk.</summary>
    Errno Synchronize(OpenFile file);

    /// <summary>
    /// Takes or drops a lock that lasts until the file is closed. Never blocks: <see cref="Errno.TryAgain"/> means that another has it.
    /// </summary>
    Errno TryLock(OpenFile file, FileLock kind);

    /// <summary>Null if the file is no terminal.</summary>
    string? TerminalName(OpenFile file);

    /// <summary>Null if the file is no terminal, or one that does not know.</summary>
    (int Columns, int Rows)? TerminalSize(OpenFile file);

    uint? FindGroupId(string name);

    /// <summary>All of a user's groups, the primary one first.</summary>
    List<uint> GroupsOf(UserAccount user);

    List<ProcessFacts> ListProcesses();

    Errno SetNiceness(int processId, int niceness);
}
