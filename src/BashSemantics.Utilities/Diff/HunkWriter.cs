namespace BashSemantics.Utilities.Diff;

/// <summary>Writes changes in the normal, unified and context formats, and as scripts for <c>ed</c> and RCS.</summary>
internal sealed class HunkWriter(Utility diff, DiffPrinter printer, Document before, Document after)
{
    private const int LongestHeading = 40;

    private readonly Output output = printer.Output;
    private readonly PosixRegex? headings = diff.Options.HasAny("p", "F")
        ? PosixRegex.CompileAny([.. diff.Options.Given.Select(HeadingPattern).OfType<string>()], diff.LocaleFlags)
        : null;

    private string heading = "";
    private int searchedForHeading;

    public void WriteNormal(Change change)
    {
        printer.WriteLine(Range(change.OldStart, change.OldEnd) + change.Letter + Range(change.NewStart, change.NewEnd), "ln");
        printer.WriteLines("< ", "de", before, change.OldStart, change.OldEnd);
        if (change.Letter == 'c')
        {
            output.Write("---\n");
        }

        printer.WriteLines("> ", "ad", after, change.NewStart, change.NewEnd);
    }

    public void WriteForEd(Change change)
    {
        output.WriteLine(Range(change.OldStart, change.OldEnd) + change.Letter);
        bool inserting = change.Adds;
        for (int i = change.NewStart; i < change.NewEnd; i++)
        {
            if (!inserting)
            {
                output.Write("a\n");
            }

            // A lone dot would end the text, so it is written double and then mended.
            inserting = !after[i].SequenceEqual(".\n"u8);
            output.WriteLine(inserting ? after[i].TrimEnd((byte)'\n') : "..\n.\ns/.//"u8);
        }

        if (inserting)
        {
            output.Write(".\n");
        }
    }

    public void WriteForRcs(Change change)
    {
        if (change.Removes)
        {
            output.WriteLine($"d{change.OldStart + 1} {change.OldEnd - change.OldStart}");
        }

        if (change.Adds)
        {
            output.WriteLine($"a{change.OldEnd} {change.NewEnd - change.NewStart}");
        }

        for (int i = change.NewStart; i < change.NewEnd; i++)
        {
            printer.WriteText(after[i]);
        }
    }

    public void WriteWithContext(List<List<Change>> hunks, int context, bool unified)
    {
        printer.WriteLine($"{(unified ? "---" : "***")} {before.Heading}", "hd");
        printer.WriteLine($"{(unified ? "+++" : "---")} {after.Heading}", "hd");
        foreach (List<Change> hunk in hunks)
        {
            int above = Math.Min(context, Math.Min(hunk[0].OldStart, hunk[0].NewStart));
            int below = Math.Min(context, Math.Min(before.Count - hunk[^1].OldEnd, after.Count - hunk[^1].NewEnd));
            var whole = new Change(hunk[0].OldStart - above, hunk[^1].OldEnd + below, hunk[0].NewStart - above, hunk[^1].NewEnd + below);
            if (unified)
            {
                WriteUnified(whole, hunk);
            }
            else
            {
                WriteContext(whole, hunk);
            }
        }
    }

    private static string? HeadingPattern((string Flag, string? Value) given) =>
        given.Flag switch { "F" => given.Value, "p" => "^[[:alpha:]$_]", _ => null };

    private static string Range(int start, int end) => end - start > 1 ? $"{start + 1},{end}" : $"{end}";

    private static string StartAndCount(int start, int end) => end - start == 1 ? $"{end}" : $"{Math.Min(start + 1, end)},{end - start}";

    /// <summary>The last line before this one that starts a function, after a space; or nothing.</summary>
    private string HeadingAbove(int index)
    {
        for (int i = index - 1; headings is not null && i >= searchedForHeading; i--)
        {
            string line = ByteString.FromBytes(before[i].TrimEnd((byte)'\n'));
            if (headings.Match(line, 0, [], diff.Cancellation))
            {
                line = line.TrimStart(' ', '\t');
                heading = " " + line[..Math.Min(line.Length, LongestHeading)].TrimEnd(' ', '\t', '\r');
                break;
            }
        }

        searchedForHeading = index;
        return heading;
    }

    private void WriteUnified(Change whole, List<Change> changes)
    {
        printer.WriteLine(
            $"@@ -{StartAndCount(whole.OldStart, whole.OldEnd)} +{StartAndCount(whole.NewStart, whole.NewEnd)} @@", "ln",
            HeadingAbove(whole.OldStart));
        int written = whole.OldStart;
        foreach (Change change in changes)
        {
            printer.WriteLines(" ", null, before, written, change.OldStart);
            printer.WriteLines("-", "de", before, change.OldStart, change.OldEnd);
            printer.WriteLines("+", "ad", after, change.NewStart, change.NewEnd);
            written = change.OldEnd;
        }

        printer.WriteLines(" ", null, before, written, whole.OldEnd);
    }

    private void WriteContext(Change whole, List<Change> changes)
    {
        Change Mirror(Change change) => new(change.NewStart, change.NewEnd, change.OldStart, change.OldEnd);
        output.WriteLine("***************" + HeadingAbove(whole.OldStart));
        printer.WriteLine($"*** {Range(whole.OldStart, whole.OldEnd)} ****", "ln");
        WriteOldSide(before, "- ", "de", whole, changes);
        printer.WriteLine($"--- {Range(whole.NewStart, whole.NewEnd)} ----", "ln");
        WriteOldSide(after, "+ ", "ad", Mirror(whole), changes.ConvertAll(Mirror));
    }

    private void WriteOldSide(Document document, string mark, string part, Change whole, List<Change> changes)
    {
        int written = whole.OldStart;
        foreach (Change change in changes.Where(change => change.Removes))
        {
            printer.WriteLines("  ", part, document, written, change.OldStart);
            printer.WriteLines(change.Adds ? "! " : mark, part, document, change.OldStart, change.OldEnd);
            written = change.OldEnd;
        }

        printer.WriteLines("  ", part, document, written, written == whole.OldStart ? written : whole.OldEnd);
    }
}
