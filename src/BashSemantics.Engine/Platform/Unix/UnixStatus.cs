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

    private static FileStatus Decode(byte* raw)
    {
        (int modeAt, int ownerAt, int sizeAt, int blocksAt, int timesAt) =
            Abi.IsMac ? (4, 16, 96, 104, 32) : Abi.IsArm ? (16, 24, 48, 64, 72) : (24, 28, 48, 64, 72);
        int mode = *(ushort*)(raw + modeAt);
        var times = (long*)(raw + timesAt);
        return new FileStatus(Kind(mode >> 12) ?? FileKind.CharacterDevice, (UnixFileMode)(mode & 0xFFF))
        {
            Device = Abi.IsMac ? *(uint*)raw : *(ulong*)raw,
            Inode = *(ulong*)(raw + 8),
            Links = Abi.IsMac ? *(ushort*)(raw + 6) : Abi.IsArm ? *(uint*)(raw + 20) : *(long*)(raw + 16),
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
