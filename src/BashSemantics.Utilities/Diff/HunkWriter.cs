namespace BashSemantics.Utilities.Diff;

/// <summary>Writes hunks in the normal, unified or context format.</summary>
internal sealed class HunkWriter(Output output, Document before, Document after, int context)
{
    public void Write(char style, List<List<Change>> hunks)
    {
        output.Write(style switch
        {
            'u' => $"--- {before.Heading}\n+++ {after.Heading}\n",
            'c' => $"*** {before.Heading}\n--- {after.Heading}\n",
            _ => ""
        });
        foreach (List<Change> hunk in hunks)
        {
            int above = Math.Min(context, Math.Min(hunk[0].OldStart, hunk[0].NewStart));
            int below = Math.Min(context, Math.Min(before.Lines.Count - hunk[^1].OldEnd, after.Lines.Count - hunk[^1].NewEnd));
            var whole = new Change(hunk[0].OldStart - above, hunk[^1].OldEnd + below, hunk[0].NewStart - above, hunk[^1].NewEnd + below);
            Action<Change, List<Change>> write = style switch
            {
                'u' => WriteUnified,
                'c' => WriteContext,
                _ => (change, _) => WriteNormal(change),
            };
            write(whole, hunk);
        }
    }

    private static string Range(int start, int end) => end - start > 1 ? $"{start + 1},{end}" : $"{end}";

    private static string StartAndCount(int start, int end) => end - start == 1 ? $"{end}" : $"{Math.Min(start + 1, end)},{end - start}";

    private void WriteLines(string mark, Document document, int start, int end)
    {
        foreach (string line in document.Lines[start..end])
        {
            output.Write(mark);
            output.Write(line.EndsWith('\n') ? line : line + "\n\\ No newline at end of file\n");
        }
    }

    private void WriteNormal(Change change)
    {
        char letter;
        if (change.OldStart == change.OldEnd)
        {
            letter = 'a';
        }
        else if (change.NewStart == change.NewEnd)
        {
            letter = 'd';
        }
        else
        {
            letter = 'c';
        }

        output.WriteLine(Range(change.OldStart, change.OldEnd) + letter + Range(change.NewStart, change.NewEnd));
        WriteLines("< ", before, change.OldStart, change.OldEnd);
        if (letter == 'c')
        {
            output.Write("---\n");
        }

        WriteLines("> ", after, change.NewStart, change.NewEnd);
    }

    private void WriteUnified(Change whole, List<Change> changes)
    {
        output.WriteLine($"@@ -{StartAndCount(whole.OldStart, whole.OldEnd)} +{StartAndCount(whole.NewStart, whole.NewEnd)} @@");
        int written = whole.OldStart;
        foreach (Change change in changes)
        {
            WriteLines(" ", before, written, change.OldStart);
            WriteLines("-", before, change.OldStart, written = change.OldEnd);
            WriteLines("+", after, change.NewStart, change.NewEnd);
        }

        WriteLines(" ", before, written, whole.OldEnd);
    }

    private void WriteContext(Change whole, List<Change> changes)
    {
        Change Mirror(Change change) => new(change.NewStart, change.NewEnd, change.OldStart, change.OldEnd);
        output.WriteLine($"***************\n*** {Range(whole.OldStart, whole.OldEnd)} ****");
        WriteOldSide(before, "- ", whole, changes);
        output.WriteLine($"--- {Range(whole.NewStart, whole.NewEnd)} ----");
        WriteOldSide(after, "+ ", Mirror(whole), changes.ConvertAll(Mirror));
    }

    private void WriteOldSide(Document document, string mark, Change whole, List<Change> changes)
    {
        int written = whole.OldStart;
        foreach (Change change in changes.Where(change => change.OldEnd > change.OldStart))
        {
            WriteLines("  ", document, written, change.OldStart);
            WriteLines(change.NewEnd > change.NewStart ? "! " : mark, document, change.OldStart, written = change.OldEnd);
        }

        WriteLines("  ", document, written, written == whole.OldStart ? written : whole.OldEnd);
    }
}
