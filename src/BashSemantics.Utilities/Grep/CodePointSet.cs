namespace BashSemantics.Utilities.Grep;

/// <summary>A set of characters that can write itself as a .NET expression, in which one above U+FFFF is two.</summary>
internal sealed class CodePointSet
{
    private const int Last = 0x10FFFF, FirstAstral = 0x10000, FirstSurrogate = 0xD800, LastSurrogate = 0xDFFF;
    private const string CategoryNames = "LuLlLtLmLoMnMcMeNdNlNoZsZlZpCcCfCsCoPcPdPsPePiPfPoSmScSkSoCn";

    private readonly List<(int First, int Last)> ranges = [];

    /// <summary>From pairs of ends, both included.</summary>
    public static CodePointSet Of(params ReadOnlySpan<int> ends)
    {
        var set = new CodePointSet();
        for (int i = 0; i < ends.Length; i += 2)
        {
            set.Add(ends[i], ends[i + 1]);
        }

        return set;
    }

    public static CodePointSet Where(int last, Predicate<int> includes)
    {
        var set = new CodePointSet();
        for (int c = 0; c <= last; c++)
        {
            if (includes(c))
            {
                set.Add(c, c);
            }
        }

        return set;
    }

    /// <summary>What <c>\p{name}</c> matches: a general category or one of the common scripts. Null for any other name.</summary>
    public static CodePointSet? Property(string name) => name switch
    {
        "Any" => Of(0, Last),
        "L&" => Categories("Lu", "Ll", "Lt"),
        "Xan" => Categories("L", "N"),
        [>= 'A' and <= 'Z'] or [>= 'A' and <= 'Z', _] when CategoryNames.Contains(name) => Categories(name),
        "Latin" => Of('A', 'Z', 'a', 'z', 0xAA, 0xAA, 0xBA, 0xBA, 0xC0, 0xD6, 0xD8, 0xF6, 0xF8, 0x2B8, 0x1D00, 0x1D25, 0x1E00, 0x1EFF,
            0x2C60, 0x2C7F, 0xA722, 0xA7FF, 0xFB00, 0xFB06, 0xFF21, 0xFF3A, 0xFF41, 0xFF5A),
        "Greek" => Of(0x370, 0x373, 0x375, 0x37D, 0x37F, 0x384, 0x386, 0x386, 0x388, 0x3E1, 0x3F0, 0x3FF, 0x1F00, 0x1FFE),
        "Cyrillic" => Of(0x400, 0x52F, 0x1C80, 0x1C88, 0x2DE0, 0x2DFF, 0xA640, 0xA69F),
        "Armenian" => Of(0x531, 0x58F, 0xFB13, 0xFB17),
        "Hebrew" => Of(0x591, 0x5F4, 0xFB1D, 0xFB4F),
        "Arabic" => Of(0x600, 0x6FF, 0x750, 0x77F, 0x870, 0x8FF, 0xFB50, 0xFDFF, 0xFE70, 0xFEFC),
        "Devanagari" => Of(0x900, 0x97F, 0xA8E0, 0xA8FF),
        "Bengali" => Of(0x980, 0x9FE),
        "Tamil" => Of(0xB82, 0xBFA),
        "Thai" => Of(0xE01, 0xE3A, 0xE40, 0xE5B),
        "Georgian" => Of(0x10A0, 0x10FF, 0x1C90, 0x1CBF, 0x2D00, 0x2D2D),
        "Hangul" => Of(0x1100, 0x11FF, 0x3131, 0x318E, 0xA960, 0xA97C, 0xAC00, 0xD7FB, 0xFFA0, 0xFFDC),
        "Hiragana" => Of(0x3041, 0x309F, 0x30FC, 0x30FC, 0x1B001, 0x1B11F),
        "Katakana" => Of(0x30A0, 0x30FF, 0x31F0, 0x31FF, 0x32D0, 0x3357, 0xFF66, 0xFF9F),
        "Han" => Of(0x2E80, 0x2FD5, 0x3001, 0x3003, 0x3005, 0x3011, 0x3021, 0x3029, 0x3038, 0x303B, 0x3400, 0x4DBF, 0x4E00, 0x9FFF, 0xF900,
            0xFAD9, 0x20000, 0x323AF),
        _ => null,
    };

    public void Add(int first, int last)
    {
        if (ranges.Count > 0 && ranges[^1].Last + 1 == first)
        {
            ranges[^1] = (ranges[^1].First, last);
        }
        else
        {
            ranges.Add((first, last));
        }
    }

    public void Add(CodePointSet other) => ranges.AddRange(other.ranges);

    public CodePointSet Complement()
    {
        var gaps = new CodePointSet();
        int next = 0;
        foreach ((int first, int last) in ranges.Order())
        {
            if (first > next)
            {
                gaps.Add(next, first - 1);
            }

            next = Math.Max(next, last + 1);
        }

        if (next <= Last)
        {
            gaps.Add(next, Last);
        }

        return gaps;
    }

    /// <summary>
    /// An expression for one member, or with <paramref name="negated"/> one character that is none. .NET does the negating, as it
    /// must come after the folding of case. A lone surrogate stands for an invalid byte, and never matches.
    /// </summary>
    public string ToPattern(bool negated, bool allowsAstral)
    {
        var plain = new StringBuilder();
        foreach ((int first, int last) in ranges)
        {
            AppendRange(plain, first, Math.Min(last, FirstSurrogate - 1));
            AppendRange(plain, Math.Max(first, LastSurrogate + 1), Math.Min(last, FirstAstral - 1));
        }

        List<string> choices = [];
        if (negated)
        {
            choices.Add($@"[^{plain}\uD800-\uDFFF]");
        }
        else if (plain.Length > 0)
        {
            choices.Add($"[{plain}]");
        }

        if (allowsAstral)
        {
            foreach ((int first, int last) in (negated ? Complement() : this).ranges.Where(range => range.Last >= FirstAstral))
            {
                AddPairs(choices, Math.Max(first, FirstAstral), last);
            }
        }

        return choices switch
        {
            [] => "(?!)",
            [var only] when plain.Length > 0 || negated => only,
            _ => $"(?:{string.Join('|', choices)})"
        };
    }

    private static CodePointSet Categories(params string[] names)
    {
        bool[] wanted = [.. CategoryNames.Chunk(2).Select(category => Array.Exists(names, name => category.AsSpan().StartsWith(name)))];
        return Where(Last, c => wanted[(int)CharUnicodeInfo.GetUnicodeCategory(c)]);
    }

    private static void AppendRange(StringBuilder text, int first, int last)
    {
        if (first <= last)
        {
            text.Append(CultureInfo.InvariantCulture, $@"\u{first:X4}-\u{last:X4}");
        }
    }

    private static void AddPairs(List<string> choices, int first, int last)
    {
        void Add(int firstHigh, int lastHigh, int firstLow, int lastLow) =>
            choices.Add($@"[\u{firstHigh:X4}-\u{lastHigh:X4}][\u{firstLow:X4}-\u{lastLow:X4}]");
        const int FirstLow = 0xDC00;
        string from = char.ConvertFromUtf32(first);
        string to = char.ConvertFromUtf32(last);
        if (from[0] == to[0])
        {
            Add(from[0], from[0], from[1], to[1]);
            return;
        }

        Add(from[0], from[0], from[1], LastSurrogate);
        if (to[0] - from[0] > 1)
        {
            Add(from[0] + 1, to[0] - 1, FirstLow, LastSurrogate);
        }

        Add(to[0], to[0], FirstLow, to[1]);
    }
}
