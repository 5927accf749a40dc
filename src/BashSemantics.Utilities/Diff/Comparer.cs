namespace BashSemantics.Utilities.Diff;

/// <summary>Turns two documents into changes, and knows which of them the flags say to ignore.</summary>
internal sealed class Comparer(Utility diff, Document before, Document after, int tabSize)
{
    private static readonly char[] Blanks = [' ', '\t', '\n', '\v', '\f', '\r'];

    private readonly string? spaces = diff.Options.Last("w") ?? diff.Options.Last("b") ?? diff.Options.Last("Z");
    private readonly bool ignoresCase = diff.Options.Has("i"), ignoresBlank = diff.Options.Has("B"), expandsTabs = diff.Options.Has("E");
    private readonly PosixRegex? ignored = diff.Options.Has("I")
        ? PosixRegex.CompileAny(diff.Options.Values("I").ToArray(), diff.LocaleFlags)
        : null;

    /// <summary>Changes may slide up to <paramref name="margin"/> lines into what the two have in common at their ends.</summary>
    public List<Change> Changes(int margin)
    {
        int shorter = Math.Min(before.Count, after.Count), head = 0, tail = 0;
        while (head < shorter && before[head].SequenceEqual(after[head]))
        {
            head++;
        }

        head = Math.Max(0, head - margin);
        while (tail < shorter - head && before[before.Count - tail - 1].SequenceEqual(after[after.Count - tail - 1]))
        {
            tail++;
        }

        tail = Math.Max(0, tail - margin);
        var numbering = new LineNumbering(before.Count + after.Count - (2 * (head + tail)));
        int[] Number(Document document) => spaces is null && !ignoresCase && !expandsTabs
            ? numbering.Number(document, head, document.Count - tail)
            : numbering.Number(Simplified(document, head, document.Count - tail), 0, document.Count - tail - head);
        return EditScript.Between(Number(before), Number(after), diff.Options.Has("d"), diff.Cancellation).ConvertAll(change =>
            new Change(head + change.OldStart, head + change.OldEnd, head + change.NewStart, head + change.NewEnd));
    }

    /// <summary>Joins the changes whose contexts would touch.</summary>
    public List<List<Change>> Hunks(List<Change> changes, int context)
    {
        List<List<Change>> hunks = [];
        foreach (Change change in changes)
        {
            if (hunks.Count == 0 || change.OldStart - hunks[^1][^1].OldEnd >= (Matters(change) ? (2 * context) + 1 : context))
            {
                hunks.Add([]);
            }

            hunks[^1].Add(change);
        }

        return hunks.FindAll(hunk => hunk.Exists(Matters));
    }

    public bool Matters(Change change) =>
        (!ignoresBlank && ignored is null)
        || AnyMatters(before, change.OldStart, change.OldEnd) || AnyMatters(after, change.NewStart, change.NewEnd);

    private bool AnyMatters(Document document, int start, int end) => !Enumerable.Range(start, end - start)
        .Select(index => ByteString.FromBytes(document[index]))
        .All(line => (ignoresBlank && Simplify(line) is "" or "\n")
        || (ignored?.Match(line.TrimEnd('\n'), 0, [], diff.Cancellation) ?? false));

    private Document Simplified(Document document, int start, int end)
    {
        var text = new ByteBuffer();
        for (int i = start; i < end; i++)
        {
            text.Append(Simplify(ByteString.FromBytes(document[i])));
            if (spaces is not null)
            {
                text.Append((byte)'\n');
            }
        }

        return new Document("", "", text.Span.ToArray());
    }

    private string Simplify(string line)
    {
        if (ignoresCase)
        {
            line = Characters.ChangeCase(line, upper: false, utf8: false);
        }

        if (expandsTabs)
        {
            line = Characters.ExpandTabs(line, tabSize);
        }

        if (spaces is null)
        {
            return line;
        }

        line = line.TrimEnd(Blanks);
        if (spaces == "Z")
        {
            return line;
        }

        string gap = spaces == "b" ? " " : "";
        return (line.IndexOfAny(Blanks) == 0 ? gap : "") + string.Join(gap, line.Split(Blanks, StringSplitOptions.RemoveEmptyEntries));
    }
}
