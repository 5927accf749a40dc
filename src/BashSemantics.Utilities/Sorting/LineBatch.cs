using System.Runtime.InteropServices;

namespace BashSemantics.Utilities.Sorting;

/// <summary>
/// Lines in memory. Comparing two lines means finding their keys again, so it sorts by fixed-size digests of the first key, then
/// sorts each run of equal digests by the next bytes or the next key.
/// </summary>
internal sealed class LineBatch(LineOrder order, byte lineEnd, CancellationToken cancellation)
{
    private const int FewLines = 4, DeepestOffset = 256, BytesPerLine = 16;

    private readonly ByteBuffer text = new();

    /// <summary>Each is a start in the high half and a length in the low, so they sort into the order of the input.</summary>
    private readonly List<long> lines = [];

    public long Size => text.Length + ((long)BytesPerLine * lines.Count);

    /// <summary>Adds one line or more, the last without its delimiter.</summary>
    public void Add(ReadOnlySpan<byte> block)
    {
        long origin = text.Length;
        text.Append(block);
        for (int start = 0, length; start <= block.Length; start += length + 1)
        {
            length = block[start..].IndexOf(lineEnd) is >= 0 and int found ? found : block.Length - start;
            lines.Add(((origin + start) << 32) | (uint)length);
        }
    }

    /// <summary>Leaves the batch empty.</summary>
    public void WriteSorted(Output output)
    {
        Sort(CollectionsMarshal.AsSpan(lines), new ulong[lines.Count], 0, 0);
        var sink = new SortedOutput(output, order, lineEnd);
        foreach (long line in lines)
        {
            sink.Write(Text(line));
        }

        lines.Clear();
        text.Length = 0;
    }

    private Span<byte> Text(long line) => text.Span.Slice((int)(line >> 32), (int)line);

    private void Sort(Span<long> part, Span<ulong> digests, int keyIndex, int offset)
    {
        LimitException.ProbeStack();
        cancellation.ThrowIfCancellationRequested();
        if (keyIndex == order.Keys.Length)
        {
            part.Sort();
            return;
        }

        SortKey key = order.Keys[keyIndex];
        if (part.Length <= FewLines || !key.HasDigest || offset > DeepestOffset)
        {
            SortByComparing(part, MemoryMarshal.Cast<ulong, long>(digests), keyIndex);
            return;
        }

        bool allExact = true;
        for (int i = 0; i < part.Length; i++)
        {
            digests[i] = key.Digest(Text(part[i]), offset, out bool exact);
            allExact &= exact;
        }

        if (digests.ContainsAnyExcept(digests[0]))
        {
            digests.Sort(part);
        }

        for (int start = 0, end = 1; start < part.Length; start = end++)
        {
            while (end < part.Length && digests[end] == digests[start])
            {
                end++;
            }

            if (end - start > 1)
            {
                key.Digest(Text(part[start]), offset, out bool exact);
                bool settled = key.IsText ? exact : allExact;
                int deeper = key.IsText ? offset + SortKey.DigestBytes : int.MaxValue;
                Sort(part[start..end], digests[start..end], settled ? keyIndex + 1 : keyIndex, settled ? 0 : deeper);
            }
        }
    }

    /// <summary>A merge sort: it compares less often than .NET's sort, and lets a cancellation through.</summary>
    private void SortByComparing(Span<long> part, Span<long> spare, int keyIndex)
    {
        if (part.Length < 2)
        {
            return;
        }

        int half = part.Length / 2;
        SortByComparing(part[..half], spare, keyIndex);
        SortByComparing(part[half..], spare, keyIndex);
        cancellation.ThrowIfCancellationRequested();
        part[..half].CopyTo(spare);
        for (int left = 0, right = half, to = 0; left < half; to++)
        {
            int result = right == part.Length ? -1 : order.Compare(Text(spare[left]), Text(part[right]), keyIndex);
            part[to] = result < 0 || (result == 0 && spare[left] < part[right]) ? spare[left++] : part[right++];
        }
    }
}
