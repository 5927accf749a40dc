namespace BashSemantics.Utilities.Archives;

/// <summary>
/// The block that precedes each member of a tar archive. System.Formats.Tar is not used: it checks no checksum in .NET 8, loses
/// names that are not UTF-8, and does not write GNU's bytes, on which reproducible builds depend.
/// </summary>
internal static class TarHeader
{
    public const int BlockSize = 512, NameSize = 100, PrefixSize = 155;
    public const char LongName = 'L', LongLink = 'K', Extended = 'x', Global = 'g', Label = 'V', HardLink = '1';
    public const string GnuMagic = "ustar  \0", PosixMagic = "ustar\u000000";

    public static readonly Range Name = ..100, Mode = 100..108, User = 108..116, Group = 116..124, Size = 124..136, Modified = 136..148,
        Checksum = 148..156, TypeFlag = 156..157, Link = 157..257, Magic = 257..265, UserName = 265..297, GroupName = 297..329,
        Major = 329..337, Minor = 337..345, Prefix = 345..500;

    public static int Padding(long size) => (int)(-size & (BlockSize - 1));

    public static char TypeOf(FileKind kind) => kind switch
    {
        FileKind.SymbolicLink => '2',
        FileKind.CharacterDevice => '3',
        FileKind.BlockDevice => '4',
        FileKind.Directory => '5',
        FileKind.Fifo => '6',
        _ => '0',
    };

    public static FileKind? KindOf(char type) => type switch
    {
        '\0' or '0' or '7' or HardLink => FileKind.Regular,
        '2' => FileKind.SymbolicLink,
        '3' => FileKind.CharacterDevice,
        '4' => FileKind.BlockDevice,
        '5' or 'D' => FileKind.Directory,
        '6' => FileKind.Fifo,
        _ => null,
    };

    /// <summary>The checksum's own field counts as spaces.</summary>
    public static long Sum(ReadOnlySpan<byte> block)
    {
        long sum = ' ' * block[Checksum].Length;
        foreach (byte value in block)
        {
            sum += value;
        }

        foreach (byte value in block[Checksum])
        {
            sum -= value;
        }

        return sum;
    }

    public static string ReadText(ReadOnlySpan<byte> field) =>
        ByteString.FromBytes(field.IndexOf((byte)0) is >= 0 and int end ? field[..end] : field);

    /// <summary>Octal digits or, after a high bit, base 256. Null if it is neither.</summary>
    public static long? ReadNumber(ReadOnlySpan<byte> field)
    {
        bool binary = field[0] >= 0x80;
        long value = field[0] == 0xFF ? -1 : 0;
        foreach (byte digit in binary ? field[1..] : field.Trim(" \0"u8))
        {
            if (!binary && digit is < (byte)'0' or > (byte)'7')
            {
                return null;
            }

            value = binary ? (value << 8) | digit : (value * 8) + digit - '0';
        }

        return value;
    }

    public static void WriteText(Span<byte> field, string text) =>
        ByteString.CopyToBytes(text.AsSpan(0, Math.Min(text.Length, field.Length)), field);

    public static void WriteNumber(Span<byte> field, long value)
    {
        if (value >= 0 && value >> (3 * (field.Length - 1)) == 0)
        {
            WriteText(field, Convert.ToString(value, 8).PadLeft(field.Length - 1, '0'));
            return;
        }

        for (int i = field.Length - 1; i >= 0; i--, value >>= 8)
        {
            field[i] = (byte)value;
        }

        field[0] |= 0x80;
    }
}
