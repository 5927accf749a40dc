using System.Buffers.Binary;
using System.IO.Compression;
using BashSemantics.Utilities.Encodings;

namespace BashSemantics.Utilities.Archives;

/// <summary>Writes one gzip member. It is whole only after <see cref="Finish"/>.</summary>
internal sealed class GzipWriter : OneWayStream
{
    public const byte Deflated = 8;
    public const int DefaultLevel = 6;

    private readonly Output output;
    private readonly OutputStream packed;
    private readonly DeflateStream deflater;
    private uint remainder = uint.MaxValue;

    /// <param name="time">Seconds since 1970, or 0 for none.</param>
    public GzipWriter(Output output, int level = DefaultLevel, string? name = null, long time = 0)
        : base(reads: false)
    {
        const byte Unix = 3, Slowest = 2, Fastest = 4;
        this.output = output;
        Span<byte> header = [.. GzipReader.Magic, Deflated, 0, 0, 0, 0, 0, level switch { 1 => Fastest, 9 => Slowest, _ => 0 }, Unix];
        header[3] = (byte)(name is null ? 0 : GzipReader.Fields.Name);
        BinaryPrimitives.WriteUInt32LittleEndian(header[4..], time is > 0 and <= uint.MaxValue ? (uint)time : 0);
        output.Write(header);
        if (name is not null)
        {
            output.WriteLine(name, end: 0);
        }

        packed = new OutputStream(output);
        deflater = new DeflateStream(packed, LevelOf(level));
    }

    public long Size { get; private set; }

    public long PackedSize => packed.Count;

    /// <summary>.NET has three levels where zlib has nine.</summary>
    public static CompressionLevel LevelOf(int level) => level switch
    {
        0 => CompressionLevel.NoCompression,
        1 => CompressionLevel.Fastest,
        9 => CompressionLevel.SmallestSize,
        _ => CompressionLevel.Optimal,
    };

    public static void FillTrailer(Span<byte> trailer, uint checksum, uint size) =>
        BinaryPrimitives.WriteUInt64LittleEndian(trailer, ((ulong)size << 32) | checksum);

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        remainder = Crc32.Zip.Update(remainder, buffer);
        Size += buffer.Length;
        deflater.Write(buffer);
    }

    public void Finish()
    {
        deflater.Dispose();
        if (packed.Count == 0)
        {
            // For no input, .NET 8 writes not even the empty last block.
            packed.Write([3, 0]);
        }

        Span<byte> trailer = stackalloc byte[8];
        FillTrailer(trailer, ~remainder, (uint)Size);
        output.Write(trailer);
    }
}
