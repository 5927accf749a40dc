namespace BashSemantics.Utilities.Filters;

/// <summary><c>uniq</c>: merges or picks out equal lines that follow each other.</summary>
internal sealed class Uniq()
    : Utility("c|count d|repeated D|all-repeated f|skip-fields= i|ignore-case s|skip-chars= u|unique w|check-chars= z|zero-terminated")
{
    private long skipFields, skipBytes, compareBytes;

    protected override void Run()
    {
        RequireOperands(0, 2);
        skipFields = NumberOption("f", 0, "invalid number of fields to skip");
        skipBytes = NumberOption("s", 0, "invalid number of bytes to skip");
        compareBytes = NumberOption("w", long.MaxValue, "invalid number of bytes to compare");
        if (Options.Has("c") && Options.Has("D"))
        {
            throw UtilityException.Usage("printing all duplicated lines and repeat counts is meaningless");
        }

        using Input input = RequireInput(InputNames[0]);
        Output? file = null;
        if (Operands is [_, not "-" and var target])
        {
            UtilityException.ThrowIfFailed(TryOpenOutput(target, append: false, out file), target);
        }

        using (file)
        {
            Filter(input, file ?? Out);
            file?.Flush();
        }
    }

    private void Filter(Input input, Output output)
    {
        bool counts = Options.Has("c");
        bool all = Options.Has("D");
        bool ignoreCase = Options.Has("i");
        bool singles = !Options.Has("d") && !all;
        bool repeats = !Options.Has("u");
        byte end = LineEnd;
        var held = new ByteBuffer();
        long count = 0;
        for (bool more = true; more;)
        {
            more = input.TryReadLine(end, out Span<byte> line);
            bool same = more && count > 0 && ByteOrder.Compare(Key(line), Key(held.Span), ignoreCase) == 0;
            if (same ? all : count == 1 ? singles : count > 1 && repeats)
            {
                if (counts)
                {
                    output.WriteNumber(count, 7);
                    output.Write(' ');
                }

                output.WriteLine(held.Span, end);
            }

            count = same ? count + 1 : 1;
            if (!same || all)
            {
                held.Set(line);
            }
        }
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
