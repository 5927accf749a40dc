namespace BashSemantics.Utilities.Diff;

/// <summary>One side of a comparison.</summary>
internal sealed record Document(string Name, string Heading, string Text)
{
    public bool IsBinary => Text.AsSpan(0, Math.Min(Text.Length, 4096)).Contains('\0');

    /// <summary>Each with its newline, if it has one.</summary>
    public List<string> Lines => field ??= Split();

    private List<string> Split()
    {
        List<string> lines = [];
        for (int start = 0; start < Text.Length; start += lines[^1].Length)
        {
            lines.Add(Text[start..(Text.IndexOf('\n', start) is >= 0 and int end ? end + 1 : Text.Length)]);
        }

        return lines;
    }
}

/// <summary>The lines from one index up to another give way to those of the other side. Indexes count from 0.</summary>
internal sealed record Change(int OldStart, int OldEnd, int NewStart, int NewEnd);
