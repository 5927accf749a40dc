namespace BashSemantics.Utilities.Diff;

/// <summary>One side of a comparison.</summary>
internal sealed class Document(string name, string heading, ReadOnlyMemory<byte> content)
{
    public string Name => name;

    public string Heading => heading;

    public ReadOnlySpan<byte> Bytes => content.Span;

    public bool IsBinary => Bytes[..Math.Min(content.Length, 4096)].Contains((byte)0);

    public int Count => Starts.Length - 1;

    /// <summary>Where each line starts, and then where the last ends.</summary>
    private int[] Starts => field ??= Split();

    /// <summary>A line with its newline, if it has one.</summary>
    public ReadOnlySpan<byte> this[int index] => Bytes[Starts[index]..Starts[index + 1]];

    private int[] Split()
    {
        ReadOnlySpan<byte> bytes = Bytes;
        int[] starts = new int[bytes.Count((byte)'\n') + (bytes is [] or [.., (byte)'\n'] ? 1 : 2)];
        for (int i = 1; i < starts.Length - 1; i++)
        {
            starts[i] = starts[i - 1] + bytes[starts[i - 1]..].IndexOf((byte)'\n') + 1;
        }

        starts[^1] = bytes.Length;
        return starts;
    }
}

/// <summary>The lines from one index up to another give way to those of the other side. Indexes count from 0.</summary>
internal sealed record Change(int OldStart, int OldEnd, int NewStart, int NewEnd)
{
    public bool Removes => OldEnd > OldStart;

    public bool Adds => NewEnd > NewStart;

    /// <summary>The command of <c>ed</c> that makes it.</summary>
    public char Letter => (Removes, Adds) switch { (true, true) => 'c', (true, false) => 'd', _ => 'a' };
}
