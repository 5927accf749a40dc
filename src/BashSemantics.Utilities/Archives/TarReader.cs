using BashSemantics.Utilities.Time;
using static BashSemantics.Utilities.Archives.TarHeader;

namespace BashSemantics.Utilities.Archives;

/// <summary>Reads the v7, ustar, GNU and pax formats. Damage is an <see cref="InvalidDataException"/>.</summary>
internal sealed class TarReader(Stream stream, bool ignoresZeros)
{
    private const int LongestRecords = 1 << 24;
    private const string CutShort = "Unexpected EOF in archive";

    private readonly byte[] header = new byte[BlockSize], block = new byte[1 << 16];
    private readonly Dictionary<string, string> globals = [];
    private long unread, position;

    /// <summary>Where the last member ends, and another could be added.</summary>
    public long EndOfMembers { get; private set; }

    /// <summary>Null at the end.</summary>
    public Member? Next()
    {
        CopyContent(null);
        EndOfMembers = position;
        Dictionary<string, string> records = new(globals);
        while (ReadHeader())
        {
            char type = (char)header[TypeFlag][0];
            unread = Number(Size);
            if (type is LongName or LongLink)
            {
                records[type == LongName ? "path" : "linkpath"] = ReadContent().TrimEnd('\0');
            }
            else if (type is Extended or Global)
            {
                foreach ((string key, string value) in ParseRecords(ReadContent()))
                {
                    records[key] = value;
                    (type == Global ? globals : null)?[key] = value;
                }
            }
            else if (type != Label)
            {
                return Describe(type, records);
            }
        }

        return records.Count == globals.Count ? null : throw new InvalidDataException(CutShort);
    }

    public void CopyContent(ByteSink? write)
    {
        for (long left = unread + Padding(unread); left > 0;)
        {
            Span<byte> part = block.AsSpan(0, (int)Math.Min(left, block.Length));
            if (Fill(part) < part.Length)
            {
                throw new InvalidDataException(CutShort);
            }

            write?.Invoke(part[..(int)Math.Min(unread, part.Length)]);
            left -= part.Length;
            unread = Math.Max(0, unread - part.Length);
        }
    }

    private static IEnumerable<(string Key, string Value)> ParseRecords(string text)
    {
        // Each is "LENGTH KEY=VALUE\n", where the length counts itself.
        for (int start = 0, at = 0; start < text.Length && text[start] != 0; start = at)
        {
            long length = Numbers.Take(text, ref at) ?? 0;
            if (length > text.Length - start || start + length < at + 3
                || text[(at + 1)..(start + (int)length - 1)].Split('=', 2) is not [var key, var value])
            {
                throw new InvalidDataException("Malformed extended header");
            }

            at = start + (int)length;
            yield return (key, value);
        }
    }

    private int Fill(Span<byte> room)
    {
        int count = stream.ReadAtLeast(room, room.Length, throwOnEndOfStream: false);
        position += count;
        return count;
    }

    private bool ReadHeader()
    {
        bool isFirst = position == 0;
        int count;
        do
        {
            count = Fill(header);
        }
        while (ignoresZeros && count == BlockSize && !header.AsSpan().ContainsAnyExcept((byte)0));
        if (!header.AsSpan(0, count).ContainsAnyExcept((byte)0) && (count > 0 || !isFirst))
        {
            return false;
        }

        if (count == BlockSize && ReadNumber(header.AsSpan(Checksum)) == Sum(header))
        {
            return true;
        }

        throw new InvalidDataException((isFirst, count) switch
        {
            (true, _) => "This does not look like a tar archive",
            (_, < BlockSize) => CutShort,
            _ => "A header is damaged",
        });
    }

    private long Number(Range field) => ReadNumber(header.AsSpan(field)) is long value && (value >= 0 || field.Equals(Modified))
        ? value
        : throw new InvalidDataException("A header is damaged");

    private string ReadContent()
    {
        var content = new ByteBuffer();
        CopyContent(unread <= LongestRecords ? content.Append : throw new InvalidDataException("Malformed extended header"));
        return content.ToString();
    }

    private Member Describe(char type, Dictionary<string, string> records)
    {
        string Text(string key, Range field) => records.GetValueOrDefault(key) ?? ReadText(header.AsSpan(field));
        long Count(string key, Range field) =>
            Numbers.TryParse(records.GetValueOrDefault(key), out long value) && value is >= 0 and < 1L << 60 ? value : Number(field);
        string name = Text("path", Name);
        if (!records.ContainsKey("path") && ByteString.FromBytes(header.AsSpan(Magic)) == PosixMagic && header[Prefix][0] != 0)
        {
            name = $"{ReadText(header.AsSpan(Prefix))}/{name}";
        }

        if (KindOf(type) is not { } kind || records.Keys.Any(key => key.StartsWith("GNU.sparse.", StringComparison.Ordinal)))
        {
            throw new InvalidDataException($"{name}: Sparse files and other members of type '{type}' are not supported");
        }

        unread = type is '5' or HardLink ? 0 : Count("size", Size);
        bool exact =
            decimal.TryParse(records.GetValueOrDefault("mtime"), NumberStyles.Float, CultureInfo.InvariantCulture, out decimal seconds);
        bool isOldDirectory = kind == FileKind.Regular && name.EndsWith('/');
        return new Member(name, isOldDirectory ? FileKind.Directory : kind, (UnixFileMode)(Number(Mode) & 0xFFF))
        {
            Size = unread,
            Modified = exact && Math.Abs(seconds) < 9e9m
                ? (long)(seconds * Clock.NanosecondsPerSecond)
                : new Moment(Number(Modified)).FileTime,
            Link = Text("linkpath", Link),
            IsHardLink = type == HardLink,
            User = (uint)Count("uid", User),
            Group = (uint)Count("gid", Group),
            UserName = Text("uname", UserName),
            GroupName = Text("gname", GroupName),
            Device = type is '3' or '4' ? new DeviceNumber((uint)Number(Major), (uint)Number(Minor)) : default,
        };
    }
}
