namespace BashSemantics.Utilities.Filters;

/// <summary><c>cut</c>: picks bytes or fields from each line. As in GNU's, <c>-c</c> counts bytes.</summary>
internal sealed class Cut()
    : Utility("b|bytes= c|characters= d|delimiter= f|fields= n complement s|only-delimited output-delimiter= z|zero-terminated")
{
    private PositionRange[] ranges = [];
    private byte[] joiner = [];
    private byte separator, lineEnd;
    private bool onlyDelimited;

    protected override void Run()
    {
        string list =
            Options.LastValue("b", "c", "f") ?? throw UtilityException.Usage("you must specify a list of bytes, characters, or fields");
        bool fields = Options.Has("f");
        CheckFlags(fields);
        ranges = PositionRanges.Parse(this, list, fields);
        if (Options.Has("complement"))
        {
            ranges = PositionRanges.Complement(ranges);
        }

        separator = (byte)(Options.Value("d") ?? "\t").FirstOrDefault();
        lineEnd = LineEnd;
        onlyDelimited = Options.Has("s");
        if (Options.Value("output-delimiter") is { } given)
        {
            joiner = ByteString.ToBytes(given.PadRight(1, '\0'));
        }
        else if (fields)
        {
            joiner = [separator];
        }

        foreach (Input input in Inputs())
        {
            // With `-d $'\n'` the fields are the lines.
            if (fields && separator == lineEnd && !input.AtEnd)
            {
                WriteFields(input.ReadToEnd());
            }

            while (input.TryReadLine(lineEnd, out Span<byte> line))
            {
                if (fields)
                {
                    WriteFields(line);
                }
                else
                {
                    WriteBytes(line);
                }
            }
        }
    }

    private void CheckFlags(bool fields)
    {
        if (Options.Given.Count(given => given.Flag is "b" or "c" or "f") > 1)
        {
            throw UtilityException.Usage("only one list may be specified");
        }

        if (!fields && Options.Has("d"))
        {
            throw UtilityException.Usage("an input delimiter may be specified only when operating on fields");
        }

        if (!fields && Options.Has("s"))
        {
            throw UtilityException.Usage("suppressing non-delimited lines makes sense\n\tonly when operating on fields");
        }

        if (Options.Value("d") is { Length: > 1 })
        {
            throw UtilityException.Usage("the delimiter must be a single character");
        }
    }

    private void WriteBytes(ReadOnlySpan<byte> line)
    {
        for (int i = 0; i < ranges.Length && ranges[i].First <= line.Length; i++)
        {
            if (i > 0)
            {
                Out.Write(joiner);
            }

            Out.Write(line[(int)(ranges[i].First - 1)..(int)Math.Min(ranges[i].Last, line.Length)]);
        }

        Out.Write(lineEnd);
    }

    private void WriteFields(ReadOnlySpan<byte> line)
    {
        if (!line.Contains(separator))
        {
            if (!onlyDelimited)
            {
                Out.WriteLine(line, lineEnd);
            }

            return;
        }

        if (line[^1] == lineEnd)
        {
            line = line[..^1];
        }

        for (int number = 1, next = 0, length = 0; next < ranges.Length && length >= 0; number++)
        {
            length = line.IndexOf(separator);
            if (number >= ranges[next].First)
            {
                if (number > ranges[0].First)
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

        Out.Write(lineEnd);
    }
}
