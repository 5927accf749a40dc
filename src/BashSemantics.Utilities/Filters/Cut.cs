namespace BashSemantics.Utilities.Filters;

/// <summary><c>cut</c>: picks bytes or fields from each line. As in GNU's, <c>-c</c> counts bytes.</summary>
internal sealed class Cut()
    : Utility("b|bytes= c|characters= d|delimiter= f|fields= n complement s|only-delimited output-delimiter= z|zero-terminated")
{
    /// <summary>From 1, with both ends included.</summary>
    private sealed record Range(long First, long Last);

    private List<Range> ranges = [];

    protected override void Run()
    {
        string kind = Options.Last("b", "c", "f")
            ?? throw UtilityException.Usage("you must specify a list of bytes, characters, or fields");
        bool fields = kind == "f", onlyDelimited = Options.Has("s");
        string delimiter = Options.Value("d") ?? "\t";
        string? complaint = Options.Values("b").Count + Options.Values("c").Count + Options.Values("f").Count > 1
            ? "only one list may be specified"
            : !fields && Options.Has("d") ? "an input delimiter may be specified only when operating on fields"
            : !fields && onlyDelimited ? "suppressing non-delimited lines makes sense\n\tonly when operating on fields"
            : delimiter.Length > 1 ? "the delimiter must be a single character"
            : null;
        ReadRanges(complaint is null ? Options.Value(kind)! : throw UtilityException.Usage(complaint), fields);
        byte separator = delimiter.Length == 0 ? (byte)0 : (byte)delimiter[0], end = LineEnd;
        byte[] joiner = Options.Value("output-delimiter") is { } given ? ByteString.ToBytes(given.PadRight(1, '\0'))
            : fields ? [separator]
            : [];
        foreach (Input input in Inputs())
        {
            // With `-d $'\n'` the fields are the lines.
            bool whole = fields && separator == end;
            Span<byte> line = whole ? input.ReadToEnd() : default;
            while (!line.IsEmpty || input.TryReadLine(end, out line))
            {
                if (!fields)
                {
                    WriteBytes(line, joiner, end);
                }
                else if (line.Contains(separator))
                {
                    WriteFields(line[^1] == end ? line[..^1] : line, separator, joiner, end);
                }
                else if (!onlyDelimited)
                {
                    Out.WriteLine(line, end);
                }

                line = default;
            }
        }
    }

    private void ReadRanges(string list, bool fields)
    {
        foreach (string item in list.Replace(' ', ',').Split(','))
        {
            int position = 0;
            long? first = Numbers.Take(item, ref position), last = first;
            if (position < item.Length && item[position] == '-')
            {
                position++;
                last = Numbers.Take(item, ref position);
            }

            string? complaint = position < item.Length ? $"invalid {(fields ? "field value" : "byte/character position")} {Quote(item)}"
                : item == "-" ? "invalid range with no endpoint: -"
                : first == 0 || item == "" ? $"{(fields ? "fields" : "byte/character positions")} are numbered from 1"
                : (first ?? 1) > last ? "invalid decreasing range"
                : null;
            ranges.Add(complaint is null ? new Range(first ?? 1, last ?? long.MaxValue) : throw UtilityException.Usage(complaint));
        }

        ranges.Sort((left, right) => left.First.CompareTo(right.First));
        List<Range> merged = [], gaps = [];
        long covered = 0;
        foreach (Range range in ranges)
        {
            if (range.First - 1 > covered)
            {
                gaps.Add(new Range(covered + 1, range.First - 1));
            }

            if (range.First > covered)
            {
                merged.Add(range);
            }

            covered = Math.Max(covered, range.Last);
            merged[^1] = merged[^1] with { Last = covered };
        }

        ranges = !Options.Has("complement") ? merged : covered == long.MaxValue ? gaps : [.. gaps, new Range(covered + 1, long.MaxValue)];
    }

    private void WriteBytes(ReadOnlySpan<byte> line, byte[] joiner, byte end)
    {
        for (int i = 0; i < ranges.Count && ranges[i].First <= line.Length; i++)
        {
            Out.Write(i == 0 ? [] : joiner);
            Out.Write(line[(int)(ranges[i].First - 1)..(int)Math.Min(ranges[i].Last, line.Length)]);
        }

        Out.Write(end);
    }

    private void WriteFields(ReadOnlySpan<byte> line, byte separator, byte[] joiner, byte end)
    {
        for (int number = 1, next = 0, length = 0; next < ranges.Count && length >= 0; number++)
        {
            length = line.IndexOf(separator);
            if (number >= ranges[next].First)
            {
                Out.Write(number == ranges[0].First ? [] : joiner);
                Out.Write(length < 0 ? line : line[..length]);
                next += number == ranges[next].Last ? 1 : 0;
            }

            line = line[(length + 1)..];
        }

        Out.Write(end);
    }
}
