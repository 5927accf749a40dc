namespace BashSemantics.Utilities.Filters;

/// <summary><c>comm</c>: three columns, with the lines that only the first sorted file has, only the second, and both.</summary>
internal sealed class Comm() : SortedPair("1 2 3 output-delimiter= total")
{
    private const int OnlyLeft = 0, OnlyRight = 1, Both = 2;

    private readonly long[] totals = new long[3];

    /// <summary>What comes before a line in each column; null for a column that is left out.</summary>
    private readonly string?[] indents = new string[3];

    private byte lineEnd;
    private Locale? collation;

    protected override void Merge(Side left, Side right)
    {
        collation = FindCollation();
        lineEnd = LineEnd;
        string delimiter = (Options.Value("output-delimiter") ?? "\t").PadRight(1, '\0');
        string indent = "";
        for (int column = OnlyLeft; column <= Both; column++)
        {
            if (!Options.Has($"{column + 1}"))
            {
                indents[column] = indent;
                indent += delimiter;
            }
        }

        left.Advance();
        right.Advance();
        while (left.HasLine || right.HasLine)
        {
            int order = left.HasLine && right.HasLine ? Compare(left.Line, right.Line) : right.HasLine.CompareTo(left.HasLine);
            SawUnpaired |= order != 0;
            Write(order switch { < 0 => OnlyLeft, > 0 => OnlyRight, _ => Both }, order < 0 ? left.Line : right.Line);
            if (order <= 0)
            {
                Advance(left);
            }

            if (order >= 0)
            {
                Advance(right);
            }
        }

        if (Options.Has("total"))
        {
            Out.WriteLine(string.Join(delimiter, totals) + delimiter + "total", lineEnd);
        }
    }

    private void Write(int column, ReadOnlySpan<byte> line)
    {
        totals[column]++;
        if (indents[column] is { } indent)
        {
            Out.Write(indent);
            Out.WriteLine(line, lineEnd);
        }
    }

    private void Advance(Side side)
    {
        if (side.Advance() && Compare(side.Previous, side.Line) > 0)
        {
            ReportDisorder(side, $"file {side.Number} is not in sorted order");
        }
    }

    private int Compare(ReadOnlySpan<byte> left, ReadOnlySpan<byte> right) =>
        collation?.Compare(left, right) ?? left.SequenceCompareTo(right);
}
