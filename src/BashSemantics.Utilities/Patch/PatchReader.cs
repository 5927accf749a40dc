using System.Text.RegularExpressions;

namespace BashSemantics.Utilities.Patch;

/// <summary>Finds diffs in the unified, context and normal formats among other text, with git's headers too.</summary>
/// <param name="lines">Each with its newline.</param>
internal sealed partial class PatchReader(List<string> lines)
{
    private PatchSide old = new(), current = new();
    private string? indexName, movement, unsupported;
    private int at;

    private string Line => at < lines.Count ? lines[at] : "";

    /// <summary>Null at the end.</summary>
    public FilePatch? Next()
    {
        old = current = new PatchSide();
        indexName = movement = unsupported = null;
        bool inGitHeader = false, afterStars = false;
        List<Hunk> hunks = [];
        for (; at < lines.Count && !(inGitHeader && Line.StartsWith("diff ", StringComparison.Ordinal)); at++)
        {
            while (ReadHunk() is { } hunk)
            {
                hunks.Add(hunk);
            }

            if (hunks.Count > 0)
            {
                break;
            }

            inGitHeader |= Line.StartsWith("diff --git ", StringComparison.Ordinal);
            ReadHeader(Line.TrimEnd('\n', '\r'), afterStars, inGitHeader);
            afterStars = Line.StartsWith("*** ", StringComparison.Ordinal);
        }

        return hunks.Count == 0 && !inGitHeader
            ? null
            : new FilePatch(old, current, hunks) { IndexName = indexName, Movement = movement, Unsupported = unsupported };
    }

    [GeneratedRegex(@"^@@ -([0-9]{1,9})(?:,([0-9]{1,9}))? \+([0-9]{1,9})(?:,([0-9]{1,9}))? @@([^\r\n]*)")]
    private static partial Regex UnifiedRanges();

    [GeneratedRegex(@"^(?:\*\*\*|---) ([0-9]{1,9})(?:,([0-9]{1,9}))? (?:\*\*\*\*|----)")]
    private static partial Regex ContextRange();

    [GeneratedRegex(@"^([0-9]{1,9})(?:,([0-9]{1,9}))?([acd])([0-9]{1,9})(?:,([0-9]{1,9}))?\r?$")]
    private static partial Regex NormalRanges();

    private static int Number(Group group, int fallback = 0) =>
        group.Success ? int.Parse(group.ValueSpan, CultureInfo.InvariantCulture) : fallback;

    /// <summary>An empty range is given by the line before it.</summary>
    private static int Start(Group first, int count) => Math.Max(0, Number(first) - Math.Min(count, 1));

    private static PatchSide ParseSide(string text, PatchSide known)
    {
        int end = text.IndexOf('\t') is >= 0 and int tab ? tab : (text + " ").IndexOf(' ');
        string name = text[..end];
        if (text.StartsWith('"'))
        {
            var unquoted = new StringBuilder();
            for (end = 1; end < text.Length && text[end++] is not '"' and var c;)
            {
                unquoted.Append(c == '\\' && end < text.Length ? Escapes.Take(text, ref end) ?? text[end++] : c);
            }

            name = unquoted.ToString();
        }

        // `diff -N` dates a missing file at the start of 1970, in its own zone.
        string stamp = text[end..];
        bool isEpoch = Time.DateParser.Parse(stamp.Trim(), Time.Moment.Now, Zone.Utc) is { Seconds: 0 };
        return name == "/dev/null"
            ? known with { Name = null, IsAbsent = true }
            : known with { Name = name, Stamp = stamp, IsAbsent = known.IsAbsent || isEpoch };
    }

    private void ReadHeader(string line, bool afterStars, bool inGitHeader)
    {
        switch (line.Split(' '))
        {
            case ["***", _, ..]:
            case ["---", _, ..] when !afterStars:
                old = ParseSide(line[4..], old);
                break;
            case ["+++" or "---", _, ..]:
                current = ParseSide(line[4..], current);
                break;
            case ["Index:", var name]:
                indexName = name;
                break;
            case ["diff", "--git", .. var names] when names.Length > 1:
                old = ParseSide(string.Join(' ', names[..(names.Length / 2)]) + "\t", old);
                current = ParseSide(string.Join(' ', names[(names.Length / 2)..]) + "\t", current);
                break;
            case ["rename" or "copy", "from", ..] when inGitHeader:
                movement = line[0] == 'r' ? "renamed" : "copied";
                break;
            case ["GIT", "binary", "patch"] or ["Binary", "files", ..] when inGitHeader:
                unsupported = "git binary diffs";
                break;
            case ["old" or "new" or "deleted" or "index", .., { Length: 6 } mode] words when inGitHeader:
                ReadMode(words, mode);
                break;
        }
    }

    private void ReadMode(string[] words, string digits)
    {
        if (digits is not ("100644" or "100755" or "100664"))
        {
            unsupported = "changes to links and submodules";
            return;
        }

        var mode = (UnixFileMode)Convert.ToInt32(digits[3..], 8);
        if (words[0] == "new")
        {
            current = current with { Mode = mode };
            old = old with { IsAbsent = words[1] == "file" };
        }
        else if (words[0] != "index")
        {
            old = old with { Mode = mode };
            current = current with { IsAbsent = words[1] == "file" };
        }
    }

    private Hunk? ReadHunk() => Line switch
    {
        ['@', ..] when UnifiedRanges().Match(Line) is { Success: true } ranges => ReadUnified(ranges.Groups),
        ['*', '*', '*', '*', ..] when at + 1 < lines.Count && ContextRange().IsMatch(lines[at + 1]) => ReadContext(),
        [>= '0' and <= '9', ..] when NormalRanges().Match(Line) is { Success: true } ranges
            && lines.ElementAtOrDefault(at + 1) is ['<' or '>', ..] =>
            ReadNormal(ranges.Groups),
        _ => null,
    };

    private UtilityException Malformed() =>
        new(at < lines.Count ? $"**** malformed patch at line {at + 1}: {Line}" : "**** unexpected end of file in patch");

    /// <summary>An editor may have dropped the mark of an empty line of context.</summary>
    private PatchLine TakeLine(string marks, int markWidth)
    {
        char mark = Line switch { "" => '\0', "\n" or "\r\n" or ['\t', ..] => ' ', _ => Line[0] };
        if (!marks.Contains(mark))
        {
            throw Malformed();
        }

        string text = Line[0] == mark ? Line[Math.Min(markWidth, Line.Length - 1)..] : Line;
        at++;
        if (Line.StartsWith('\\'))
        {
            at++;
            text = text[..^1];
        }

        return new PatchLine(mark, text);
    }

    private Hunk ReadUnified(GroupCollection ranges)
    {
        int oldLeft = Number(ranges[2], 1), newLeft = Number(ranges[4], 1);
        var hunk = new Hunk(Start(ranges[1], oldLeft), Start(ranges[3], newLeft), [], ranges[5].Value);
        for (at++; oldLeft + newLeft > 0;)
        {
            hunk.Lines.Add(TakeLine((oldLeft, newLeft) switch { (0, _) => "+", (_, 0) => "-", _ => " -+" }, markWidth: 1));
            if (hunk.Lines[^1].Mark != '+')
            {
                oldLeft--;
            }

            if (hunk.Lines[^1].Mark != '-')
            {
                newLeft--;
            }
        }

        return hunk;
    }

    private Hunk ReadNormal(GroupCollection ranges)
    {
        int Count(int first, string absentFor) =>
            ranges[3].Value == absentFor ? 0 : Number(ranges[first + 1], Number(ranges[first])) - Number(ranges[first]) + 1;
        int removed = Count(1, "a"), added = Count(4, "d");
        var hunk = new Hunk(Start(ranges[1], removed), Start(ranges[4], added), []);
        for (at++; removed > 0; removed--)
        {
            hunk.Lines.Add(TakeLine("<", markWidth: 2) with { Mark = '-' });
        }

        if (ranges[3].Value == "c")
        {
            TakeLine("-", markWidth: 1);
        }

        for (; added > 0; added--)
        {
            hunk.Lines.Add(TakeLine(">", markWidth: 2) with { Mark = '+' });
        }

        return hunk;
    }

    /// <summary>A side that has only context is left out.</summary>
    private (Group First, Queue<PatchLine> Lines) ReadContextSide(string marks)
    {
        GroupCollection range = ContextRange().Match(Line) is { Success: true } match ? match.Groups : throw Malformed();
        int count = Number(range[2], Number(range[1])) - Number(range[1]) + 1;
        Queue<PatchLine> side = [];
        for (at++; side.Count < count && (side.Count > 0 || (Line is [var mark, ' ', ..] && marks.Contains(mark)));)
        {
            side.Enqueue(TakeLine(marks, markWidth: 2));
        }

        return (range[1], side);
    }

    private Hunk ReadContext()
    {
        string heading = lines[at++].TrimStart('*').TrimEnd('\n', '\r');
        (Group oldFirst, Queue<PatchLine> before) = ReadContextSide(" -!");
        (Group newFirst, Queue<PatchLine> after) = ReadContextSide(" +!");
        List<PatchLine> merged = [];
        while (before.Count + after.Count > 0)
        {
            if (before.TryPeek(out PatchLine? removed) && removed.Mark != ' ')
            {
                merged.Add(before.Dequeue() with { Mark = '-' });
            }
            else if (after.TryDequeue(out PatchLine? line) && line.Mark != ' ')
            {
                merged.Add(line with { Mark = '+' });
            }
            else
            {
                merged.Add(before.TryDequeue(out PatchLine? common) ? common : line!);
            }
        }

        int oldCount = merged.Count(line => line.Mark != '+'), newCount = merged.Count(line => line.Mark != '-');
        return new Hunk(Start(oldFirst, oldCount), Start(newFirst, newCount), merged, heading);
    }
}
