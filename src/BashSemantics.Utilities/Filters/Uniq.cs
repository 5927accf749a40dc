namespace BashSemantics.Utilities.Filters;

/// <summary><c>uniq</c>: merges or picks out equal lines that follow each other.</summary>
internal sealed class Uniq() : Utility(
    "# c|count d|repeated D all-repeated=? group=? f|skip-fields= i|ignore-case s|skip-chars= u|unique w|check-chars= z|zero-terminated")
{
    /// <summary>Where empty lines set the groups apart.</summary>
    [Flags]
    private enum Gaps { None = 0, Between = 1, AtStart = 2, AtEnd = 4 }

    private readonly ByteBuffer held = new();
    private long skipFields, skipBytes, compareBytes;
    private bool counts, showsSingles, showsRepeated, showsEvery, wroteGroup;
    private Gaps gaps;
    private byte lineEnd;

    protected override void Run()
    {
        RequireOperands(0, 2);
        ReadFlags();
        using Input input = RequireInput(InputNames[0]);
        using Output? file = Operands is [_, not "-" and var target] ? RequireOutput(target) : null;
        Filter(input, file ?? Out);
        file?.Flush();
    }

    private void ReadFlags()
    {
        skipFields = NumberOption(Options.Last("#", "f") ?? "f", 0, "invalid number of fields to skip");
        skipBytes = NumberOption("s", 0, "invalid number of bytes to skip");
        compareBytes = NumberOption("w", long.MaxValue, "invalid number of bytes to compare");
        lineEnd = LineEnd;
        counts = Options.Has("c");
        showsEvery = Options.HasAny("D", "all-repeated", "group");
        showsSingles = !Options.HasAny("d", "D", "all-repeated");
        showsRepeated = !Options.Has("u");
        if (Options.Has("group") && Options.HasAny("c", "d", "D", "all-repeated", "u"))
        {
            throw UtilityException.Usage("--group is mutually exclusive with -c/-d/-D/-u");
        }

        if (counts && showsEvery)
        {
            throw UtilityException.Usage("printing all duplicated lines and repeat counts is meaningless");
        }

        string? method = Options.Has("group")
            ? Options.Choice("group", "prepend", "append", "separate", "both") ?? "separate"
            : Options.Choice("all-repeated", "none", "prepend", "separate");
        gaps = method switch
        {
            "separate" => Gaps.Between,
            "prepend" => Gaps.Between | Gaps.AtStart,
            "append" => Gaps.Between | Gaps.AtEnd,
            "both" => Gaps.Between | Gaps.AtStart | Gaps.AtEnd,
            _ => Gaps.None,
        };
    }

    private void Filter(Input input, Output output)
    {
        bool ignoreCase = Options.Has("i");
        long count = 0;
        while (input.TryReadLine(lineEnd, out Span<byte> line))
        {
            bool same = count > 0 && ByteOrder.Compare(Key(line), Key(held.Span), ignoreCase) == 0;
            if (!same)
            {
                FinishGroup(output, count);
                count = 0;
            }
            else if (showsEvery)
            {
                WriteHeld(output, count);
            }

            if (!same || showsEvery)
            {
                held.Set(line);
            }

            count++;
        }

        FinishGroup(output, count);
        if (wroteGroup && gaps.HasFlag(Gaps.AtEnd))
        {
            output.Write(lineEnd);
        }
    }

    private void FinishGroup(Output output, long count)
    {
        if ((count == 1 && showsSingles) || (count > 1 && showsRepeated))
        {
            WriteHeld(output, count);
        }
    }

    private void WriteHeld(Output output, long count)
    {
        if (count == 1 && (gaps & (wroteGroup ? Gaps.Between : Gaps.AtStart)) != 0)
        {
            output.Write(lineEnd);
        }

        if (counts)
        {
            output.WriteNumber(count, 7);
            output.Write(' ');
        }

        output.WriteLine(held.Span, lineEnd);
        wroteGroup = true;
    }

    private ReadOnlySpan<byte> Key(ReadOnlySpan<byte> line)
    {
        int start = 0;
        for (long i = 0; i < skipFields && start < line.Length; i++)
        {
            start = ByteOrder.EndOfField(line, start);
        }

        line = line[(start + (int)Math.Min(skipBytes, line.Length - start))..];
        return line[..(int)Math.Min(compareBytes, line.Length)];
    }
}
