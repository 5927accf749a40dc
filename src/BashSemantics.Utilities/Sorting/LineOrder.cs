namespace BashSemantics.Utilities.Sorting;

/// <summary>The order that <c>sort</c>'s flags ask for, as a list of keys. Unless the sort is stable, the last is the whole line.</summary>
internal sealed class LineOrder
{
    public LineOrder(Options options, Locale? collation)
    {
        int separator = options.Value("t") switch
        {
            null => -1,
            "" => throw new UtilityException("empty tab"),
            @"\0" => 0,
            [char only] => only,
            var text => throw new UtilityException($"multi-character tab '{text}'"),
        };
        string global = options.Choice("sort", "general-numeric", "human-numeric", "month", "numeric", "random", "version") switch
        {
            null => "",
            "month" or "random" or "version" => options.Value("sort")![..1].ToUpperInvariant(),
            var word => word[..1],
        };
        foreach ((string flag, _) in options.Given)
        {
            global += flag.Length == 1 && SortKey.Letters.Contains(flag[0]) ? flag : "";
        }

        Unique = options.Has("u");
        List<SortKey> keys = options.Values("k").ConvertAll(key => new SortKey(key, global, separator, collation));
        if (keys.Count == 0 && global.Trim('r') != "")
        {
            keys.Add(new SortKey("1", global, separator, collation));
        }

        if (keys.Count == 0 || !(Unique || options.Has("s")))
        {
            keys.Add(new SortKey("1", options.Has("r") ? "r" : "", separator, collation));
        }

        Keys = [.. keys];
    }

    public SortKey[] Keys { get; }

    public bool Unique { get; }

    public int Compare(ReadOnlySpan<byte> left, ReadOnlySpan<byte> right, int firstKey = 0)
    {
        int order = 0;
        for (int i = firstKey; order == 0 && i < Keys.Length; i++)
        {
            order = Keys[i].Compare(left, right);
        }

        return order;
    }
}
