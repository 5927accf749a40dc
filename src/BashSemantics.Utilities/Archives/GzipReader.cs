using System.Buffers.Binary;
using System.IO.Compression;
using BashSemantics.Utilities.Encodings;

namespace BashSemantics.Utilities.Archives;

/// <summary>
/// Unpacks the members of a gzip file, and throws <see cref="InvalidDataException"/> at any damage. <see cref="GZipStream"/> would
/// take a file that is cut short for a whole one, so .NET only inflates.
/// </summary>
internal sealed class GzipReader(Input input) : OneWayStream(reads: true)
{
    private const int FixedHeaderSize = 10, TrailerSize = 8;
    private const string CutShort = "unexpected end of file";

    private readonly Feeder feeder = new(input);
    private DeflateStream? inflater;
    private uint remainder, size;
    private bool started, ended;

    [Flags]
    public enum Fields { HeaderCheck = 2, Extra = 4, Name = 8, Comment = 16, Unknown = 0xE0 }

    public static ReadOnlySpan<byte> Magic => [0x1F, 0x8B];

    /// <summary>From the first header, once reading has begun.</summary>
    public string? StoredName { get; private set; }

    /// <summary>Seconds since 1970, or 0 if none is stored.</summary>
    public long StoredTime { get; private set; }

    public uint Checksum => ~remainder;

    /// <summary>The bytes of headers and trailers so far.</summary>
    public long Overhead { get; private set; }

    public bool HasTrailingGarbage { get; private set; }

    public override int Read(Span<byte> buffer)
    {
        while (inflater is not null || StartMember())
        {
            int count = Inflate(buffer);
            if (count > 0)
            {
                remainder = Crc32.Zip.Update(remainder, buffer[..count]);
                size += (uint)count;
                return count;
            }

            EndMember();
        }

        return 0;
    }

    /// <summary>Reads a header. Returns false if no more members follow.</summary>
    public bool StartMember()
    {
        if (ended || !input.Peek(Magic.Length).StartsWith(Magic))
        {
            if (!started)
            {
                throw new InvalidDataException(input.Buffered.Length < Magic.Length ? CutShort : "not in gzip format");
            }

            ended = true;
            HasTrailingGarbage = !input.AtEnd;
            return false;
        }

        ReadHeader();
        started = true;
        remainder = uint.MaxValue;
        size = 0;
        inflater = new DeflateStream(feeder, CompressionMode.Decompress, leaveOpen: true);
        return true;
    }

    protected override void Dispose(bool disposing)
    {
        inflater?.Dispose();
        base.Dispose(disposing);
    }

    private int Inflate(Span<byte> buffer)
    {
        try
        {
            return inflater!.Read(buffer);
        }
        catch (InvalidDataException)
        {
            throw new InvalidDataException(feeder.IsStarved ? CutShort : "invalid compressed data--format violated");
        }
    }

    private Span<byte> Take(int count)
    {
        Span<byte> bytes = input.Read(count);
        Overhead += count;
        return bytes.Length == count ? bytes : throw new InvalidDataException(CutShort);
    }

    private string TakeText()
    {
        string text = input.ReadLine(0) ?? throw new InvalidDataException(CutShort);
        Overhead += text.Length + 1;
        return text;
    }

    private void ReadHeader()
    {
        Span<byte> header = Take(FixedHeaderSize);
        var fields = (Fields)header[3];
        long time = BinaryPrimitives.ReadUInt32LittleEndian(header[4..]);
        if (header[2] != GzipWriter.Deflated || (fields & Fields.Unknown) != 0)
        {
            throw new InvalidDataException("unknown method or flags -- not supported");
        }

        if (fields.HasFlag(Fields.Extra))
        {
            Take(BinaryPrimitives.ReadUInt16LittleEndian(Take(2)));
        }

        string? name = fields.HasFlag(Fields.Name) ? TakeText() : null;
        if (fields.HasFlag(Fields.Comment))
        {
            TakeText();
        }

        Take(fields.HasFlag(Fields.HeaderCheck) ? 2 : 0);
        if (!started)
        {
            StoredName = name;
            StoredTime = time;
        }
    }

    /// <summary>The inflater does not tell where in its last block it stopped. The trailer, which can be worked out, does.</summary>
    private void EndMember()
    {
        inflater!.Dispose();
        inflater = null;
        Span<byte> trailer = stackalloc byte[TrailerSize];
        GzipWriter.FillTrailer(trailer, Checksum, size);
        Span<byte> rest = input.Peek(feeder.Lent + TrailerSize);
        int at = feeder.IsStarved ? -1 : rest.IndexOf(trailer);
        if (at < 0)
        {
            bool damaged = !feeder.IsStarved && (rest.Length > feeder.Lent || rest.IndexOf(trailer[4..]) >= 0);
            throw new InvalidDataException(damaged ? "invalid compressed data--crc error" : CutShort);
        }

        input.Take(at);
        Take(TrailerSize);
        feeder.Lent = 0;

        // A tape's padding is no garbage.
        while (!input.AtEnd && input.Buffered[0] == 0)
        {
            input.Take(1);
        }
    }

    /// <summary>Gives the inflater its input, and takes each block from the file only when the next is asked for.</summary>
    private sealed class Feeder(Input input) : OneWayStream(reads: true)
    {
        public int Lent { get; set; }

        public bool IsStarved { get; private set; }

        public override int Read(Span<byte> buffer)
        {
            input.Take(Lent);
            IsStarved = input.AtEnd;
            Lent = Math.Min(buffer.Length, input.Buffered.Length);
            input.Buffered[..Lent].CopyTo(buffer);
            return Lent;
        }
    }
}
