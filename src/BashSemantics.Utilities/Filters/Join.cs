namespace BashSemantics.Utilities.Filters;

/// <summary><c>join</c>: pairs the lines of two sorted files that agree in one field.</summary>
internal sealed class Join() : SortedPair("a= e= i|ignore-case j= o= t= v= 1= 2= header")
{
    private const int KeyOfEither = 0;

    /// <summary>The index of the key in the first and the second file.</summary>
    private readonly int[] keyFields = new int[2];

    private readonly List<(int File, int Field)> format = [];
    private readonly List<byte[]> rightGroup = [];

    /// <summary>Null where blanks separate the fields.</summary>
    private byte? separator;

    private byte[] filler = [];
    private bool ignoresCase;
    private byte lineEnd;
    private Locale? collation;

    protected override void Merge(Side left, Side right)
    {
        collation = FindCollation();
        ReadFlags();
        List<string> unpaired = [.. Options.Values("a"), .. Options.Values("v")];
        if (unpaired.Find(number => number is not ("1" or "2")) is { } wrong)
        {
            throw new UtilityException($"invalid field number: {Quote(wrong)}");
        }

        bool[] showsUnpaired = [unpaired.Contains("1"), unpaired.Contains("2")];
        bool showsPairs = !Options.Has("v");
        left.Advance();
        right.Advance();
        ReadFormat(left, right);
        if (Options.Has("header") && (left.HasLine || right.HasLine))
        {
            Write(left.Line, right.Line, left.HasLine ? left : right);
            left.Advance();
            right.Advance();
        }

        while (left.HasLine || right.HasLine)
        {
            int order = left.HasLine && right.HasLine
                ? Compare(Key(left, left.Line), Key(right, right.Line))
                : right.HasLine.CompareTo(left.HasLine);
            if (order == 0)
            {
                PairGroups(left, right, showsPairs);
                continue;
            }

            Side behind = order < 0 ? left : right;
            if (showsUnpaired[behind.Number - 1])
            {
                Write(order < 0 ? left.Line : [], order < 0 ? [] : right.Line, behind);
            }

            bool bothGoOn = left.HasLine && right.HasLine;
            Advance(behind);
            SawUnpaired |= bothGoOn;
        }
    }

    private void ReadFlags()
    {
        lineEnd = LineEnd;
        ignoresCase = Options.Has("i");
        filler = ByteString.ToBytes(Options.Value("e") ?? "");
        keyFields[0] = FieldIndex(Options.LastValue("1", "j") ?? "1");
        keyFields[1] = FieldIndex(Options.LastValue("2", "j") ?? "1");
        separator = Options.Value("t") switch
        {
            null => null,
            "" => lineEnd,
            @"\0" => 0,
            [var only] => (byte)only,
            var text => throw new UtilityException($"multi-character tab {Quote(text)}"),
        };
    }

    private int FieldIndex(string text)
    {
        if (!Numbers.TryParse(text, out long number) || number is <= 0 or >= int.MaxValue)
        {
            throw new UtilityException($"invalid field number: {Quote(text)}");
        }

        return (int)number - 1;
    }

    private void ReadFormat(Side left, Side right)
    {
        foreach (string item in Options.Values("o").SelectMany(list => list.Split(',', ' ')))
        {
            format.AddRange(item switch
            {
                "auto" => [(KeyOfEither, 0), .. OtherFields(left), .. OtherFields(right)],
                "0" => [(KeyOfEither, 0)],
                ['1' or '2', '.', ..] => [(item[0] - '0', FieldIndex(item[2..]))],
                _ => throw new UtilityException($"invalid field specifier: {Quote(item)}"),
            });
        }
    }

    private List<(int File, int Field)> OtherFields(Side side)
    {
        List<(int File, int Field)> fields = [];
        for (int at = 0, index = 0; TryTakeField(side.Line, ref at, out _); index++)
        {
            if (index != keyFields[side.Number - 1])
            {
                fields.Add((side.Number, index));
            }
        }

        return fields;
    }

    private bool TryTakeField(ReadOnlySpan<byte> line, scoped ref int at, out ReadOnlySpan<byte> field)
    {
        field = [];
        if (line.IsEmpty || at > line.Length)
        {
            return false;
        }

        int start = separator is null ? ByteOrder.SkipBlanks(line, at) : at;
        int length = separator is byte mark ? line[start..].IndexOf(mark) : line[start..].IndexOfAny(" \t\n"u8);
        field = length < 0 ? line[start..] : line.Slice(start, length);
        at = start + field.Length + 1;
        return true;
    }

    private ReadOnlySpan<byte> Field(ReadOnlySpan<byte> line, int index)
    {
        for (int at = 0; TryTakeField(line, ref at, out ReadOnlySpan<byte> field); index--)
        {
            if (index == 0)
            {
                return field;
            }
        }

        return [];
    }

    private ReadOnlySpan<byte> Key(Side side, ReadOnlySpan<byte> line) => Field(line, keyFields[side.Number - 1]);

    private int Compare(ReadOnlySpan<byte> left, ReadOnlySpan<byte> right) =>
        collation is null || ignoresCase ? ByteOrder.Compare(left, right, ignoresCase) : collation.Compare(left, right);

    /// <summary>Returns whether the next line has the same key.</summary>
    private bool Advance(Side side)
    {
        if (!side.Advance())
        {
            return false;
        }

        int order = Compare(Key(side, side.Previous), Key(side, side.Line));
        if (order > 0)
        {
            ReportDisorder(side, $"{side.Name}:{side.LineNumber}: is not sorted: {ByteString.FromBytes(side.Line)}");
        }

        return order == 0;
    }

    private void PairGroups(Side left, Side right, bool showsPairs)
    {
        rightGroup.Clear();
        do
        {
            if (showsPairs)
            {
                rightGroup.Add(right.Line.ToArray());
            }
        }
        while (Advance(right));
        do
        {
            foreach (byte[] partner in rightGroup)
            {
                Write(left.Line, partner, left);
            }
        }
        while (Advance(left));
    }

    /// <param name="keyed">The side whose line gives the key.</param>
    private void Write(ReadOnlySpan<byte> left, ReadOnlySpan<byte> right, Side keyed)
    {
        ReadOnlySpan<byte> key = Key(keyed, keyed.Line);
        if (format.Count == 0)
        {
            WriteField(key, isFirst: true);
            WriteOtherFields(left, keyFields[0]);
            WriteOtherFields(right, keyFields[1]);
        }

        for (int i = 0; i < format.Count; i++)
        {
            WriteField(format[i].File switch
            {
                KeyOfEither => key,
                1 => Field(left, format[i].Field),
                _ => Field(right, format[i].Field)
            }, isFirst: i == 0);
        }

        Out.Write(lineEnd);
    }

    private void WriteOtherFields(ReadOnlySpan<byte> line, int keyField)
    {
        for (int at = 0, index = 0; TryTakeField(line, ref at, out ReadOnlySpan<byte> field); index++)
        {
            if (index != keyField)
            {
                WriteField(field, isFirst: false);
            }
        }
    }

    private void WriteField(ReadOnlySpan<byte> field, bool isFirst)
    {
        if (!isFirst)
        {
            Out.Write(separator ?? (byte)' ');
        }

        Out.Write(field.IsEmpty ? filler : field);
    }
}
