namespace BashSemantics.Utilities.Filters;

/// <summary><c>shuf</c>: lines or numbers in random order.</summary>
internal sealed class Shuf() : Utility("e|echo i|input-range= n|head-count= o|output= random-source= r|repeat z|zero-terminated")
{
    private readonly ByteBuffer text = new();

    /// <summary>Where each line starts in the text, and then where the last one ends.</summary>
    private readonly List<int> starts = [0];

    protected override void Run()
    {
        if (Options.Has("e") && Options.Has("i"))
        {
            throw UtilityException.Usage("cannot combine -e and -i options");
        }

        long wanted = NumberOption("n", long.MaxValue, "invalid line count");
        long first = 0;
        long count = Options.Value("i") is { } range ? ReadRange(range, out first) : ReadItems();
        if (count == 0 && wanted > 0 && Options.Has("r"))
        {
            throw new UtilityException("no lines to repeat");
        }

        using Output? file = Options.Value("o") is { } name ? RequireOutput(name) : null;
        Output output = file ?? Out;
        byte end = LineEnd;
        bool numbers = Options.Has("i");
        foreach (long pick in Picks(count, Options.Has("r") ? wanted : Math.Min(wanted, count)))
        {
            if (numbers)
            {
                output.WriteNumber(first + pick);
            }
            else
            {
                output.Write(text.Span[starts[(int)pick]..starts[(int)pick + 1]]);
            }

            output.Write(end);
        }

        output.Flush();
    }

    private long ReadRange(string range, out long first)
    {
        RequireOperands(0, 0);
        if (range.Split('-') is not [var low, var high] || !Numbers.TryParse(low, out first) || !Numbers.TryParse(high, out long last)
            || first - 1 > last || last == long.MaxValue)
        {
            throw new UtilityException($"invalid input range: {Quote(range)}");
        }

        return last - first + 1;
    }

    private int ReadItems()
    {
        if (Options.Has("e"))
        {
            foreach (string operand in Operands)
            {
                text.Append(operand);
                starts.Add(text.Length);
            }

            return Operands.Count;
        }

        RequireOperands(0, 1);
        using Input input = RequireInput(InputNames[0]);
        byte end = LineEnd;
        while (input.TryReadLine(end, out Span<byte> line))
        {
            text.Append(line);
            starts.Add(text.Length);
        }

        return starts.Count - 1;
    }

    private IEnumerable<long> Picks(long count, long wanted)
    {
        Random random = RandomSource.For(this);
        bool repeats = Options.Has("r");
        if (!repeats && wanted == count && count < Array.MaxLength)
        {
            int[] order = [.. Enumerable.Range(0, (int)count)];
            random.Shuffle(order);
            foreach (int pick in order)
            {
                yield return pick;
            }

            yield break;
        }

        // A shuffle that records only the places that it has disturbed, so that a few picks from a huge range stay cheap.
        Dictionary<long, long> moved = [];
        for (; wanted > 0; wanted--)
        {
            long place = random.NextInt64(count);
            yield return moved.GetValueOrDefault(place, place);
            if (!repeats)
            {
                count--;
                moved[place] = moved.GetValueOrDefault(count, count);
            }
        }
    }
}
