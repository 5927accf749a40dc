namespace BashSemantics.Utilities.Listing;

/// <summary>Arranges a listing: one file to a line, in columns, or with commas.</summary>
internal sealed class ListLayout
{
    private const int Gap = 2, NarrowestColumn = 3;

    private enum Format { Lines, Long, Down, Across, Commas }

    /// <param name="Width">Without the escapes of colours.</param>
    private sealed record Cell(string Text, int Width);

    private readonly Utility ls;
    private readonly Format format;
    private readonly NameStyle names;
    private readonly ListFacts facts;
    private readonly long lineWidth, tabSize;
    private readonly byte lineEnd;

    public ListLayout(Utility ls)
    {
        this.ls = ls;
        format = ReadFormat(ls);
        names = new NameStyle(ls);
        facts = new ListFacts(ls, IsLong);
        lineEnd = ls.Options.Has("zero") ? (byte)0 : (byte)'\n';
        lineWidth = ls.NumberOption("w", TerminalWidth(ls), "invalid line width");
        tabSize = names.HasColours ? 0 : ls.NumberOption("T", 8, "invalid tab size");
    }

    public bool IsLong => format == Format.Long;

    public bool NeedsStatus => facts.HasAny || names.NeedsStatus;

    public void WriteHeading(string path, bool afterOthers)
    {
        if (afterOthers)
        {
            ls.Out.Write('\n');
        }

        ls.Out.WriteLine(names.Heading(path) + ":");
    }

    public void WriteTotal(List<ListedFile> files)
    {
        if (IsLong || ls.Options.Has("s"))
        {
            ls.Out.WriteLine($"total {facts.Blocks.Show(files.Sum(file => file.Status.Blocks) * 512)}", lineEnd);
        }
    }

    /// <summary>The facts before each name are as wide as <paramref name="peers"/> need.</summary>
    public void Write(List<ListedFile> files, List<ListedFile> peers)
    {
        if (files.Count == 0)
        {
            return;
        }

        facts.Measure(format == Format.Commas ? [] : peers);
        bool inColumns = format is Format.Down or Format.Across && lineWidth > 0;
        bool indentsUnquoted = (IsLong || inColumns) && peers.Exists(names.IsInShellQuotes);
        List<Cell> cells = files.ConvertAll(file =>
        {
            string before = facts.Of(file) + (indentsUnquoted && !names.IsInShellQuotes(file) ? " " : "");
            return new Cell(before + names.Show(file, IsLong, out int width), before.Length + width);
        });
        if (inColumns)
        {
            WriteColumns(cells);
        }
        else if (format is Format.Lines or Format.Long)
        {
            cells.ForEach(cell => ls.Out.WriteLine(cell.Text, lineEnd));
        }
        else
        {
            WriteRunning(cells, format == Format.Commas ? ',' : ' ');
        }
    }

    private static Format ReadFormat(Utility ls)
    {
        Format format = ls.OutputIsTerminal ? Format.Down : Format.Lines;
        foreach ((string flag, string? value) in ls.Options.Given)
        {
            string choice = flag != "format"
                ? flag
                : ls.Options.Choose(value!, "--format", "verbose", "long", "commas", "horizontal", "across", "vertical", "single-column");
            format = choice switch
            {
                "l" or "g" or "o" or "n" or "full-time" or "verbose" or "long" => Format.Long,
                "C" or "vertical" => Format.Down,
                "x" or "horizontal" or "across" => Format.Across,
                "m" or "commas" => Format.Commas,
                "1" or "zero" when format != Format.Long => Format.Lines,
                "single-column" => Format.Lines,
                "f" when format == Format.Long => Format.Lines,
                _ => format,
            };
        }

        return format;
    }

    private static long TerminalWidth(Utility ls)
    {
        if (ls.Files.Descriptors[1] is { IsTerminal: true } terminal && ls.Tools.TerminalSize(terminal) is { } size)
        {
            return size.Columns;
        }

        return Numbers.TryParse(ls.Variable("COLUMNS"), out long columns) && columns >= 0 ? columns : 80;
    }

    private void WriteRunning(List<Cell> cells, char separator)
    {
        long position = 0;
        for (int i = 0; i < cells.Count; i++)
        {
            if (i > 0)
            {
                bool fits = lineWidth == 0 || position + cells[i].Width + Gap < lineWidth;
                ls.Out.Write(separator);
                ls.Out.Write(fits ? (byte)' ' : lineEnd);
                position = fits ? position + Gap : 0;
            }

            ls.Out.Write(cells[i].Text);
            position += cells[i].Width;
        }

        ls.Out.Write(lineEnd);
    }

    private void WriteColumns(List<Cell> cells)
    {
        int count = (int)Math.Min(cells.Count, (lineWidth / NarrowestColumn) + 1);
        int[] widths = ColumnWidths(cells, count);
        while (count > 1 && widths.Sum() >= lineWidth)
        {
            widths = ColumnWidths(cells, --count);
        }

        int rows = (cells.Count + count - 1) / count;
        for (int row = 0; row < rows; row++)
        {
            int position = 0, start = 0;
            for (int column = 0; column < count; start += widths[column++])
            {
                int index = format == Format.Down ? (column * rows) + row : (row * count) + column;
                if (index >= cells.Count)
                {
                    break;
                }

                Indent(position, start);
                ls.Out.Write(cells[index].Text);
                position = start + cells[index].Width;
            }

            ls.Out.Write(lineEnd);
        }
    }

    private int[] ColumnWidths(List<Cell> cells, int count)
    {
        int[] widths = [.. Enumerable.Repeat(NarrowestColumn, count)];
        int rows = (cells.Count + count - 1) / count;
        for (int i = 0; i < cells.Count; i++)
        {
            int column = format == Format.Down ? i / rows : i % count;
            widths[column] = Math.Max(widths[column], cells[i].Width + (column == count - 1 ? 0 : Gap));
        }

        return widths;
    }

    private void Indent(long from, long to)
    {
        while (from < to)
        {
            bool tabs = tabSize > 0 && to / tabSize > (from + 1) / tabSize;
            ls.Out.Write(tabs ? '\t' : ' ');
            from += tabs ? tabSize - (from % tabSize) : 1;
        }
    }
}
