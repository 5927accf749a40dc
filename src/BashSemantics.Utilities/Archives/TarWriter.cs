using BashSemantics.Utilities.Time;
using static BashSemantics.Utilities.Archives.TarHeader;

namespace BashSemantics.Utilities.Archives;

internal enum TarFormat { Gnu, Ustar, Pax }

/// <summary>Writes headers and contents, and pads them to blocks.</summary>
/// <param name="position">How much of the archive is there already.</param>
internal sealed class TarWriter(Stream stream, TarFormat format, long position = 0)
{
    private static readonly byte[] Zeros = new byte[BlockSize];

    /// <summary>Returns false, with nothing written, if the format has no room for a name.</summary>
    public bool Start(Member member)
    {
        string prefix = "", name = member.Name;
        if (format == TarFormat.Ustar && name.Length > NameSize)
        {
            int slash = name.LastIndexOf('/', Math.Min(PrefixSize, name.Length - 2));
            (prefix, name) = (name[..Math.Max(0, slash)], name[(slash + 1)..]);
        }

        if (format == TarFormat.Ustar && Math.Max(name.Length, member.Link.Length) > NameSize)
        {
            return false;
        }

        string owner = member.UserName == "" ? "" : "root";
        if (format == TarFormat.Gnu)
        {
            WriteExtra("././@LongLink", LongLink, member.Link.Length > NameSize ? member.Link + "\0" : "", owner);
            WriteExtra("././@LongLink", LongName, name.Length > NameSize ? name + "\0" : "", owner);
        }
        else
        {
            WriteExtra("./PaxHeaders/member", Extended, LongRecord("linkpath", member.Link) + LongRecord("path", name), owner);
        }

        WriteBlock(member with { Name = name }, member.IsHardLink ? HardLink : TypeOf(member.Kind), prefix);
        return true;
    }

    public void Write(ReadOnlySpan<byte> content)
    {
        stream.Write(content);
        position += content.Length;
    }

    public void WriteZeros(long count)
    {
        for (; count > 0; count -= BlockSize)
        {
            Write(Zeros.AsSpan(0, (int)Math.Min(count, BlockSize)));
        }
    }

    public void Finish(long recordSize)
    {
        WriteZeros(Padding(position) + (2 * BlockSize));
        WriteZeros((recordSize - (position % recordSize)) % recordSize);
    }

    /// <summary>A pax record for a text that the header cannot hold, or nothing. Its length counts its own digits.</summary>
    private static string LongRecord(string key, string text)
    {
        string rest = $" {key}={text}\n";
        int digits = Numbers.Text(rest.Length + Numbers.Text(rest.Length).Length).Length;
        return text.Length > NameSize ? Numbers.Text(rest.Length + digits) + rest : "";
    }

    private void WriteExtra(string name, char type, string content, string owner)
    {
        const UnixFileMode Readable = (UnixFileMode)0b110_100_100;
        if (content != "")
        {
            WriteBlock(
                new Member(name, FileKind.Regular, Readable) { Size = content.Length, UserName = owner, GroupName = owner }, type, "");
            Write(ByteString.ToBytes(content));
        }
    }

    private void WriteBlock(Member member, char type, string prefix)
    {
        WriteZeros(Padding(position));
        Span<byte> block = stackalloc byte[BlockSize];
        WriteText(block[Name], member.Name);
        WriteNumber(block[Mode], (int)member.Mode);
        WriteNumber(block[User], member.User);
        WriteNumber(block[Group], member.Group);
        WriteNumber(block[Size], member.Size);
        WriteNumber(block[Modified], Moment.FromFileTime(member.Modified).Seconds);
        block[TypeFlag][0] = (byte)type;
        WriteText(block[Link], member.Link);
        WriteText(block[Magic], format == TarFormat.Gnu ? GnuMagic : PosixMagic);
        WriteText(block[UserName][..^1], member.UserName);
        WriteText(block[GroupName][..^1], member.GroupName);
        if (type is '3' or '4' || format != TarFormat.Gnu)
        {
            WriteNumber(block[Major], member.Device.Major);
            WriteNumber(block[Minor], member.Device.Minor);
        }

        WriteText(block[Prefix], prefix);
        WriteText(block[Checksum], Convert.ToString(Sum(block), 8).PadLeft(6, '0') + "\0 ");
        Write(block);
    }
}
