namespace BashSemantics.Utilities.Patch;

/// <summary>Finds where hunks belong in a file, in order, and makes the new file.</summary>
/// <param name="ignoresBlanks">Whether any run of blanks matches any other.</param>
internal sealed class HunkApplier(List<string> lines, bool ignoresBlanks, CancellationToken cancellation)
{
    private readonly List<string> result = [];
    private readonly List<string> comparable = ignoresBlanks ? lines.ConvertAll(Squeeze) : lines;
    private int copied;

    /// <summary>How far from its stated place the last hunk was.</summary>
    public int Offset { get; private set; }

    /// <summary>How many lines the hunks so far have added.</summary>
    public int Growth { get; private set; }

    /// <summary>The nearest place where the hunk matches, without up to <paramref name="fuzz"/> lines of context at each end.</summary>
    public int? Find(Hunk hunk, int fuzz)
    {
        List<string> wanted = ignoresBlanks ? hunk.Old.ConvertAll(Squeeze) : hunk.Old;
        int guess = hunk.OldStart + Offset;
        if (wanted.Count == 0)
        {
            return Math.Clamp(guess, copied, lines.Count);
        }

        // A hunk with less context at one end than at the other was made at that end of the file.
        int context = Math.Max(hunk.ContextBefore, hunk.ContextAfter);
        int head = fuzz + hunk.ContextBefore - context, tail = fuzz + hunk.ContextAfter - context;
        bool atStart = head < 0 && hunk.OldStart == 0, atEnd = tail < 0;
        (head, tail) = (Math.Max(0, head), Math.Max(0, tail));
        int lowest = atEnd ? lines.Count - wanted.Count : 0, highest = atStart ? 0 : lines.Count - wanted.Count + tail;
        lowest = Math.Max(lowest, Math.Max(0, copied - hunk.ContextBefore));
        bool Matches(int start) => start >= lowest && start <= highest
            && Enumerable.Range(head, Math.Max(0, wanted.Count - head - tail)).All(i => comparable[start + i] == wanted[i]);
        guess = Math.Clamp(guess, 0, lines.Count);
        for (int distance = 0; guess + distance <= highest || guess - distance >= lowest; distance++)
        {
            cancellation.ThrowIfCancellationRequested();
            if (Matches(guess + distance) || Matches(guess - distance))
            {
                return Matches(guess + distance) ? guess + distance : guess - distance;
            }
        }

        return null;
    }

    public void Apply(Hunk hunk, int start)
    {
        Offset = hunk.Old.Count == 0 ? Offset : start - hunk.OldStart;
        int at = start;
        foreach (PatchLine line in hunk.Lines)
        {
            if (line.Mark == ' ')
            {
                at++;
                continue;
            }

            CopyTo(at);
            if (line.Mark == '-')
            {
                copied = ++at;
            }
            else
            {
                result.Add(line.Text);
            }
        }

        Growth += hunk.NewCount - hunk.Old.Count;
    }

    /// <summary>Only the last line may lack its newline.</summary>
    public string Finish()
    {
        CopyTo(lines.Count);
        return string.Concat(result.Select((line, i) => i == result.Count - 1 || line.EndsWith('\n') ? line : line + "\n"));
    }

    private static string Squeeze(string line) =>
        (line is [' ' or '\t', ..] && line.Trim() != "" ? " " : "")
            + string.Join(' ', line.Split([' ', '\t', '\n'], StringSplitOptions.RemoveEmptyEntries));

    private void CopyTo(int end)
    {
        for (; copied < Math.Min(end, lines.Count); copied++)
        {
            result.Add(lines[copied]);
        }
    }
}
