namespace BashSemantics.Utilities.Filters;

/// <summary>From 1, with both ends included.</summary>
internal readonly record struct PositionRange(long First, long Last);

/// <summary>Lists such as <c>1,3-5,8-</c>.</summary>
internal static class PositionRanges
{
    /// <summary>In order, with overlapping ranges merged.</summary>
    public static PositionRange[] Parse(Utility owner, string list, bool ofFields)
    {
        List<PositionRange> merged = [];
        foreach (PositionRange range in list.Split(',', ' ').Select(item => ParseOne(owner, item, ofFields)).OrderBy(range => range.First))
        {
            if (merged.Count > 0 && range.First <= merged[^1].Last)
            {
                merged[^1] = merged[^1] with { Last = Math.Max(merged[^1].Last, range.Last) };
            }
            else
            {
                merged.Add(range);
            }
        }

        return [.. merged];
    }

    public static PositionRange[] Complement(PositionRange[] ranges)
    {
        List<PositionRange> gaps = [];
        long covered = 0;
        foreach (PositionRange range in ranges)
        {
            if (range.First - 1 > covered)
            {
                gaps.Add(new PositionRange(covered + 1, range.First - 1));
            }

            covered = range.Last;
        }

        if (covered < long.MaxValue)
        {
            gaps.Add(new PositionRange(covered + 1, long.MaxValue));
        }

        return [.. gaps];
    }

    private static PositionRange ParseOne(Utility owner, string item, bool ofFields)
    {
        int position = 0;
        long? first = Numbers.Take(item, ref position);
        long? last = first;
        if (position < item.Length && item[position] == '-')
        {
            position++;
            last = Numbers.Take(item, ref position);
        }

        if (position < item.Length)
        {
            throw UtilityException.Usage(
                $"invalid {(ofFields ? "field value" : "byte/character position")} {owner.Quote(item[position..])}");
        }

        if (item == "-")
        {
            throw UtilityException.Usage("invalid range with no endpoint: -");
        }

        if (first == 0 || item == "")
        {
            throw UtilityException.Usage($"{(ofFields ? "fields" : "byte/character positions")} are numbered from 1");
        }

        if ((first ?? 1) > last)
        {
            throw UtilityException.Usage("invalid decreasing range");
        }

        return new PositionRange(first ?? 1, last ?? long.MaxValue);
    }
}
