namespace BashSemantics.Utilities.Encodings;

/// <summary>Some files read as one run of bytes, for the dumps.</summary>
internal sealed class JoinedInput(IEnumerable<Input> inputs, long limit) : IDisposable
{
    private readonly IEnumerator<Input> rest = inputs.GetEnumerator();
    private Input? current;

    public bool OpenedAny { get; private set; }

    /// <summary>Returns how many of the bytes were not there.</summary>
    public long Skip(long count)
    {
        while (count > 0 && HasInput())
        {
            current!.Allowance = count;
            count = current.Skip(count);
            if (count > 0)
            {
                current = null;
            }
        }

        return count;
    }

    /// <summary>Fills the row if it can, and returns the part that it filled. Nothing beyond the limit is taken from a pipe.</summary>
    public Span<byte> Read(Span<byte> row)
    {
        int length = 0;
        while (length < row.Length && limit > 0 && HasInput())
        {
            current!.Allowance = Math.Max(0, limit - current.Buffered.Length);
            Span<byte> part = current.Read((int)Math.Min(limit, row.Length - length));
            part.CopyTo(row[length..]);
            length += part.Length;
            limit -= part.Length;
            if (part.IsEmpty)
            {
                current = null;
            }
        }

        return row[..length];
    }

    public void Dispose() => rest.Dispose();

    private bool HasInput()
    {
        if (current is null && rest.MoveNext())
        {
            current = rest.Current;
            OpenedAny = true;
        }

        return current is not null;
    }
}
