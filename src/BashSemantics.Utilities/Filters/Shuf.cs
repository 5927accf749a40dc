namespace BashSemantics.Utilities.Filters;

/// <summary><c>shuf</c>: lines or numbers in random order.</summary>
internal sealed class Shuf() : Utility("e|echo i|input-range= n|head-count= r|repeat z|zero-terminated")
{
    protected override void Run()
    {
        long wanted = NumberOption("n", long.MaxValue, "invalid line count");
        long first = 0;
        long last = -1;
        List<string> lines = Options.Has("e") ? Operands : [];
        if (Options.Value("i") is { } range)
        {
            RequireOperands(0, 0);
            bool read = range.Split('-') is [var low, var high] && Numbers.TryParse(low, out first) && Numbers.TryParse(high, out last);
            if (!read || first - 1 > last || last == long.MaxValue)
            {
                throw new UtilityException($"invalid input range: {Quote(range)}");
            }
        }
        else if (!Options.Has("e"))
        {
            RequireOperands(0, 1);
            using Input input = RequireInput(InputNames[0]);
            while (input.ReadLine(LineEnd) is { } line)
            {
                lines.Add(line);
            }
        }

        // A shuffle that records only the places that it has disturbed, so that a few picks from a huge range stay cheap.
        Dictionary<long, long> moved = [];
        for (long left = lines.Count + last - first + 1; left > 0 && wanted > 0; wanted--)
        {
            long place = Random.Shared.NextInt64(left);
            long pick = moved.GetValueOrDefault(place, place);
            if (!Options.Has("r"))
            {
                moved[place] = moved.GetValueOrDefault(--left, left);
            }

            Out.WriteLine(lines.Count > 0 ? lines[(int)pick] : (first + pick).Text(), LineEnd);
        }
    }
}
