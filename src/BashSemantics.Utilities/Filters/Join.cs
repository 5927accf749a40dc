namespace BashSemantics.Utilities.Filters;

/// <summary><c>join</c>: pairs the lines of two sorted files that agree in one field.</summary>
internal sealed class Join() : SortedPair("a= e= i|ignore-case j= o= t= v= 1= 2= header")
{
    private readonly int[] keyFields = new int[2];
    private readonly long[] lineNumbers = new long[2];
    private readonly string[]?[] rows = new string[2][];

    /// <summary>A side of -1 stands for the key.</summary>
    private readonly List<(int Side, int Field)> format = [];

    private string? separator;

    protected override void Merge(Input[] inputs)
    {
        separator = Options.Value("t") switch
        {
            @"\0" => "\0",
            { Length: > 1 } text => throw new UtilityException($"multi-character tab {Quote(text)}"),
            var text => text,
        };
        bool[] unpaired = new bool[2];
        foreach (string side in Options.Values("a").Concat(Options.Values("v")))
        {
            unpaired[side is "1" or "2" ? side[0] - '1' : throw new UtilityException($"invalid file number: {Quote(side)}")] = true;
        }

        for (int side = 0; side < 2; side++)
        {
            keyFields[side] = FieldIndex(Options.Value(side == 0 ? "1" : "2") ?? Options.Value("j") ?? "1");
            Advance(inputs[side], side);
        }

        ReadFormat();
        if (Options.Has("header") && (rows[0] ?? rows[1]) is not null)
        {
            Write(rows[0], rows[1]);
            Array.Clear(rows);
            Advance(inputs[0], 0);
            Advance(inputs[1], 1);
        }

        while ((rows[0] ?? rows[1]) is not null)
        {
            int order;
            if (rows[0] is null)
            {
                order = 1;
            }
            else if (rows[1] is null)
            {
                order = -1;
            }
            else
            {
                order = Compare(Key(rows[0], 0), Key(rows[1], 1));
            }

            int side = order < 0 ? 0 : 1;
            if (order == 0)
            {
                WritePairs(TakeGroup(inputs[0], 0), TakeGroup(inputs[1], 1));
                continue;
            }

            if (unpaired[side])
            {
                Write(side == 0 ? rows[0] : null, side == 1 ? rows[1] : null);
            }

            Advance(inputs[side], side);
            SawUnpaired |= rows[1 - side] is not null;
        }
    }

    private int FieldIndex(string text)
    {
        if (!Numbers.TryParse(text, out long number) || number is not (> 0 and < int.MaxValue))
        {
            throw new UtilityException($"invalid field number: {Quote(text)}");
        }

        return (int)number - 1;
    }

    private void ReadFormat()
    {
        foreach (string item in Options.Values("o").SelectMany(list => list.Split(',', ' ')))
        {
            format.AddRange(item switch
            {
                "auto" => [(-1, 0), .. OtherFields(rows[0], 0), .. OtherFields(rows[1], 1)],
                "0" => [(-1, 0)],
                ['1' or '2', '.', ..] => [(item[0] - '1', FieldIndex(item[2..]))],
                _ => throw new UtilityException($"invalid field specifier: {Quote(item)}"),
            });
        }
    }

    private IEnumerable<(int Side, int Field)> OtherFields(string[]? row, int side) =>
        Enumerable.Range(0, row?.Length ?? 0).Where(field => field != keyFields[side]).Select(field => (side, field));

    private string? Key(string[]? row, int side) => row?.ElementAtOrDefault(keyFields[side]);

    private int Compare(string? left, string? right) =>
        string.Compare(left ?? "", right ?? "", Options.Has("i") ? StringComparison.OrdinalIgnoreCase : StringComparison.Ordinal);

    private void Advance(Input input, int side)
    {
        string[]? previous = rows[side];
        string? line = input.ReadLine(LineEnd);
        lineNumbers[side]++;
        if (separator is null)
        {
            rows[side] = line?.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries);
        }
        else if (line == "")
        {
            rows[side] = [];
        }
        else
        {
            rows[side] = line?.Split(separator);
        }

        if (previous is not null && line is not null && Compare(Key(previous, side), Key(rows[side], side)) > 0)
        {
            ReportDisorder(side, $"{input.Name}:{lineNumbers[side]}: is not sorted: {line}");
        }
    }

    private List<string[]> TakeGroup(Input input, int side)
    {
        List<string[]> group = [];
        while (rows[side] is { } row && (group.Count == 0 || Compare(Key(group[0], side), Key(row, side)) == 0))
        {
            group.Add(row);
            Advance(input, side);
        }

        return group;
    }

    private void WritePairs(List<string[]> lefts, List<string[]> rights)
    {
        foreach (string[] left in Options.Has("v") ? [] : lefts)
        {
            rights.ForEach(right => Write(left, right));
        }
    }

    private void Write(string[]? left, string[]? right)
    {
        List<(int Side, int Field)> fields = format.Count > 0 ? format : [(-1, 0), .. OtherFields(left, 0), .. OtherFields(right, 1)];
        IEnumerable<string?> values = fields
            .Select(item => item.Side < 0 ? Key(left, 0) ?? Key(right, 1) : (item.Side == 0 ? left : right)?.ElementAtOrDefault(item.Field))
            .Select(value => string.IsNullOrEmpty(value) ? Options.Value("e") : value);
        Out.WriteLine(string.Join(separator ?? " ", values), LineEnd);
    }
}
