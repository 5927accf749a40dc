namespace BashSemantics.Engine.Platform;

/// <summary>Bytes that wait to be read. Its owner does the locking.</summary>
internal struct ByteQueue(byte[] content)
{
    /// <summary>Stands for the delimiter in a read that has none.</summary>
    public const int NoDelimiter = -1;

    private const int SmallestBuffer = 64;

    private byte[] bytes = content;
    private int start, end = content.Length;

    public readonly int Count => end - start;

    public readonly ReadOnlySpan<byte> Span => bytes.AsSpan(start, Count);

    public readonly ReadOnlyMemory<byte> Memory => bytes.AsMemory(start, Count);

    /// <summary>Moves bytes to the buffer, up to and including the first delimiter.</summary>
    public int Take(int delimiter, Span<byte> buffer)
    {
        ReadOnlySpan<byte> taken = bytes.AsSpan(start, Math.Min(Count, buffer.Length));
        if (delimiter != NoDelimiter && taken.IndexOf((byte)delimiter) is >= 0 and int found)
        {
            taken = taken[..(found + 1)];
        }

        taken.CopyTo(buffer);
        start += taken.Length;
        return taken.Length;
    }

    public void Append(ReadOnlySpan<byte> more)
    {
        more.CopyTo(Reserve(more.Length));
        Commit(more.Length);
    }

    /// <summary>Room at the end, to fill and then <see cref="Commit"/>.</summary>
    public Span<byte> Reserve(int count)
    {
        if (count > bytes.Length - end)
        {
            long needed = (long)Count + count;
            long grown = Math.Min(Array.MaxLength, Math.Max(needed, Math.Max(SmallestBuffer, 2L * bytes.Length)));
            byte[] target = needed <= bytes.Length ? bytes : new byte[grown];
            Span.CopyTo(target);
            (bytes, end, start) = (target, Count, 0);
        }

        return bytes.AsSpan(end, count);
    }

    public void Commit(int count) => end += count;

    public void Clear() => start = end = 0;
}
