namespace BashSemantics.Utilities.Filters;

/// <summary><c>column</c>: lays lines out in columns or, with <c>-t</c>, their fields in a table.</summary>
internal sealed class Column() : Utility(
    "t|table s|separator= o|output-separator= c|output-width= x|fillrows L|keep-empty-lines N|table-columns= d|table-noheadings "
    + "R|table-right= H|table-hide= l|table-columns-limit=")
{
    private const int TabSize = 8;

    protected override void Run()
    {
        List<string> lines = [];
        foreach (Input input in Inputs())
        {
            while (input.ReadLine() is { } line)
            {
                bool isBlank = line.AsSpan().Trim(" \t\r").IsEmpty;
                if (!isBlank || Options.Has("L"))
                {
                    lines.Add(isBlank ? "" : line);
                }
            }
        }

        if (lines.Count > 0)
        {
            Action<List<string>> write = Options.Has("t") ? WriteTable : WriteColumns;
            write(lines);
        }
    }

    private int WidthOf(string text) => Characters.Columns(text, Utf8);

    private void WriteColumns(List<string> lines)
    {
        long usual = Numbers.TryParse(Variable("COLUMNS"), out long given) && given > 0 ? given : 80;
        long room =
            NumberOption("c", (Out.File is { } file ? Tools.TerminalSize(file)?.Columns : null) ?? usual, "invalid columns argument");
        int width = (lines.Max(WidthOf) + TabSize) / TabSize * TabSize;
        int columns = (int)Math.Clamp(room / width, 1, lines.Count), rows = (lines.Count + columns - 1) / columns;
        for (int row = 0; row < rows; row++)
        {
            string[] cells =
            [
                .. Enumerable.Range(0, columns).Select(column => Options.Has("x") ? (row * columns) + column : (column * rows) + row)
                    .Where(index => index < lines.Count).Select(index => lines[index]),
            ];
            foreach (string cell in cells[..^1])
            {
                Out.Write(cell);
                Out.Repeat('\t', (width / TabSize) - (WidthOf(cell) / TabSize));
            }

            Out.WriteLine(cells[^1]);
        }
    }

    private void WriteTable(List<string> lines)
    {
        int limit = (int)Math.Min(NumberOption("l", int.MaxValue, "invalid columns limit argument", minimum: 1), int.MaxValue);
        string[] names = Options.Value("N")?.Split(',') ?? [];
        string[] separators = [.. ByteString.ToUnicode(Options.Value("s") ?? " \t").Select(c => ByteString.FromUnicode(c.ToString()))];
        List<string[]> rows = lines.ConvertAll(line =>
            line.Split(separators, limit, Options.Has("s") ? StringSplitOptions.None : StringSplitOptions.RemoveEmptyEntries));
        int count = Math.Max(names.Length, rows.Max(row => row.Length));
        if (names.Length > 0 && !Options.Has("d"))
        {
            rows.Insert(0, names);
        }

        int[] shown = [.. Enumerable.Range(0, count).Except(Chosen("H", names, count))], right = Chosen("R", names, count);
        int[] widths = [.. Enumerable.Range(0, count).Select(column => rows.Max(row => WidthOf(row.ElementAtOrDefault(column) ?? "")))];
        foreach (string[] row in rows)
        {
            Out.WriteLine(string.Join(Options.Value("o") ?? "  ", shown.Select(column =>
            {
                string cell = row.ElementAtOrDefault(column) ?? "", padding = new(' ', widths[column] - WidthOf(cell));
                return (right.Contains(column), column == shown[^1]) switch
                {
                    (true, _) => padding + cell,
                    (_, true) => cell,
                    _ => cell + padding,
                };
            })));
        }
    }

    /// <summary>The columns that a flag lists by number or by name.</summary>
    private int[] Chosen(string flag, string[] names, int count) =>
    [
        .. (Options.Value(flag)?.Split(',') ?? []).SelectMany(word => word switch
        {
            "0" => Enumerable.Range(0, count),
            _ when int.TryParse(word, CultureInfo.InvariantCulture, out int number) => [number - 1],
            _ => [Array.IndexOf(names, word) is >= 0 and int index ? index : throw new UtilityException($"undefined column name '{word}'")],
        }),
    ];
}
