namespace BashSemantics.Engine.Platform.Unix;

/// <summary>Reads <c>struct stat</c>, which has three layouts.</summary>
internal static unsafe class UnixStatus
{
    private const int LargestLayout = 144;

    public static Errno Of(string path, bool followLink, out FileStatus status)
    {
        byte* raw = stackalloc byte[LargestLayout];
        var file = new NativePath(path);
        fixed (byte* name = file.NameBytes)
        {
            Errno error = Libc.Check(Libc.StatAt(file.Directory, name, raw, followLink ? 0 : Abi.NoFollow));
            status = error == Errno.None ? Decode(raw) : default;
            return error;
        }
    }

    public static FileStatus Of(int descriptor)
    {
        byte* raw = stackalloc byte[LargestLayout];
        return Libc.Stat(descriptor, raw) < 0 ? default : Decode(raw);
    }

    /// <summary>From the top four bits of a mode, which a directory entry's type repeats.</summary>
    public static FileKind? Kind(int type) => type switch
    {
        1 => FileKind.Fifo,
        2 => FileKind.CharacterDevice,
        4 => FileKind.Directory,
        6 => FileKind.BlockDevice,
        8 => FileKind.Regular,
        10 => FileKind.SymbolicLink,
        12 => FileKind.Socket,
        _ => null,
    };

    private static FileStatus Decode(byte* raw) => Abi.Layout switch
    {
        Layout.LinuxX64 => Decode(raw, device: *(ulong*)raw, links: *(long*)(raw + 16), modeAt: 24, ownerAt: 28, sizeAt: 48, timesAt: 72),
        Layout.LinuxArm64 => Decode(raw, device: *(ulong*)raw, links: *(uint*)(raw + 20), modeAt: 16, ownerAt: 24, sizeAt: 48, timesAt: 72),
        _ => Decode(raw, device: *(uint*)raw, links: *(ushort*)(raw + 6), modeAt: 4, ownerAt: 16, sizeAt: 96, timesAt: 32),
    };

    private static FileStatus Decode(byte* raw, ulong device, long links, int modeAt, int ownerAt, int sizeAt, int timesAt)
    {
        int mode = *(ushort*)(raw + modeAt), blocksAt = Abi.IsMac ? 104 : 64;
        var times = (long*)(raw + timesAt);
        return new FileStatus(Kind(mode >> 12) ?? FileKind.CharacterDevice, (UnixFileMode)(mode & 0xFFF))
        {
            Device = device,
            Inode = *(ulong*)(raw + 8),
            Links = links,
            User = *(uint*)(raw + ownerAt),
            Group = *(uint*)(raw + ownerAt + 4),
            Size = *(long*)(raw + sizeAt),
            Blocks = *(long*)(raw + blocksAt),
            Accessed = Nanoseconds(times),
            Modified = Nanoseconds(times + 2),
            Changed = Nanoseconds(times + 4),
        };
    }

    private static long Nanoseconds(long* time) => (time[0] * 1_000_000_000) + time[1];
}
