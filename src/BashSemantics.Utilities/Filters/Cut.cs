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
        bool fields = kind == "f";
        bool onlyDelimited = Options.Has("s");
        string delimiter = Options.Value("d") ?? "\t";
        string? complaint;
        if (Options.Values("b").Count + Options.Values("c").Count + Options.Values("f").Count > 1)
        {
            complaint = "only one list may be specified";
        }
        else if (!fields && Options.Has("d"))
        {
            complaint = "an input delimiter may be specified only when operating on fields";
        }
        else if (!fields && onlyDelimited)
        {
            complaint = "suppressing non-delimited lines makes sense\n\tonly when operating on fields";
        }
        else if (delimiter.Length > 1)
        {
            complaint = "the delimiter must be a single character";
        }
        else
        {
            complaint = null;
        }

        ReadRanges(complaint is null ? Options.Value(kind)! : throw UtilityException.Usage(complaint), fields);
        byte separator = delimiter.Length == 0 ? (byte)0 : (byte)delimiter[0];
        byte end = LineEnd;
        byte[] joiner;
        if (Options.Value("output-delimiter") is { } given)
        {
            joiner = ByteString.ToBytes(given.PadRight(1, '\0'));
        }
        else if (fields)
        {
            joiner = [separator];
        }
        else
        {
            joiner = [];
        }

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
            long? first = Numbers.Take(item, ref position);
            long? last = first;
            if (position < item.Length && item[position] == '-')
            {
                position++;
                last = Numbers.Take(item, ref position);
            }

            string? complaint;
            if (position < item.Length)
            {
                complaint = $"invalid {(fields ? "field value" : "byte/character position")} {Quote(item)}";
            }
            else if (item == "-")
            {
                complaint = "invalid range with no endpoint: -";
            }
            else if (first == 0 || item == "")
            {
                complaint = $"{(fields ? "fields" : "byte/character positions")} are numbered from 1";
            }
            else if ((first ?? 1) > last)
            {
                complaint = "invalid decreasing range";
            }
            else
            {
                complaint = null;
            }

            if (complaint is not null)
            {
                throw UtilityException.Usage(complaint);
            }

            ranges.Add(new Range(first ?? 1, last ?? long.MaxValue));
        }

        ranges.Sort((left, right) => left.First.CompareTo(right.First));
        List<Range> merged = [];
        List<Range> gaps = [];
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

        if (!Options.Has("complement"))
        {
            ranges = merged;
        }
        else if (covered == long.MaxValue)
        {
            ranges = gaps;
        }
        else
        {
            ranges = [.. gaps, new Range(covered + 1, long.MaxValue)];
        }
    }

    private void WriteBytes(ReadOnlySpan<byte> line, byte[] joiner, byte end)
    {
        for (int i = 0; i < ranges.Count && ranges[i].First <= line.Length; i++)
        {
            if (i != 0)
            {
                Out.Write(joiner);
            }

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
                if (number != ranges[0].First)
                {
                    Out.Write(joiner);
                }

                Out.Write(length < 0 ? line : line[..length]);
                if (number == ranges[next].Last)
                {
                    next++;
                }
            }

            line = line[(length + 1)..];
        }

        Out.Write(end);
    }
}
