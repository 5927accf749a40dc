using System.Buffers;

namespace BashSemantics.Utilities.Framework;

/// <summary>Bytes that grow at the end.</summary>
internal sealed class ByteBuffer
{
    private const int LargestPooled = 1 << 17;

    private byte[] bytes = [];

    /// <summary>May be set lower, to drop the end.</summary>
    public int Length { get; set; }

    public Span<byte> Span => bytes.AsSpan(0, Length);

    /// <summary>A copy of the array with room for at least <paramref name="needed"/> bytes.</summary>
    public static byte[] Enlarge(byte[] array, long needed)
    {
        long size = needed <= Array.MaxLength
            ? Math.Max(needed, Math.Max(128, 2L * array.Length))
            : throw new LimitException("memory exhausted");
        byte[] larger = GC.AllocateUninitializedArray<byte>((int)Math.Min(size, Array.MaxLength));
        array.CopyTo(larger, 0);
        return larger;
    }

    /// <summary>Returns a rented array to the pool, unless it has been enlarged since.</summary>
    public static void Recycle(ref byte[] array)
    {
        if (array.Length <= LargestPooled)
        {
            ArrayPool<byte>.Shared.Return(array);
        }

        array = [];
    }

    public void Append(byte value) => Extend(1)[0] = value;

    public void Append(ReadOnlySpan<byte> more) => more.CopyTo(Extend(more.Length));

    public void Append(string more) => ByteString.CopyToBytes(more, Extend(more.Length));

    public void Set(ReadOnlySpan<byte> content)
    {
        Length = 0;
        Append(content);
    }

    public void DropFirst(int count) => Set(Span[count..]);

    public override string ToString() => ByteString.FromBytes(Span);

    private Span<byte> Extend(int count)
    {
        if (count > bytes.Length - Length)
        {
            bytes = Enlarge(bytes, (long)Length + count);
        }

        return bytes.AsSpan((Length += count) - count, count);
    }
}
