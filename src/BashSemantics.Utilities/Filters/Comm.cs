namespace BashSemantics.Utilities.Filters;

/// <summary><c>comm</c>: three columns, with the lines that only the first sorted file has, only the second, and both.</summary>
internal sealed class Comm() : SortedPair("1 2 3 output-delimiter= total")
{
    protected override void Merge(Input[] inputs)
    {
        byte end = LineEnd;
        string delimiter = Options.Value("output-delimiter") ?? "\t";
        bool[] shown = [!Options.Has("1"), !Options.Has("2"), !Options.Has("3")];
        long[] totals = new long[3];
        string?[] lines = [inputs[0].ReadLine(end), inputs[1].ReadLine(end)];
        while (lines[0] is not null || lines[1] is not null)
        {
            int order;
            if (lines[0] is null)
            {
                order = 1;
            }
            else if (lines[1] is null)
            {
                order = -1;
            }
            else
            {
                order = string.CompareOrdinal(lines[0], lines[1]);
            }

            int column;
            if (order < 0)
            {
                column = 0;
            }
            else if (order > 0)
            {
                column = 1;
            }
            else
            {
                column = 2;
            }

            string line = lines[column % 2]!;
            SawUnpaired |= order != 0;
            totals[column]++;
            for (int i = 0; shown[column] && i < column; i++)
            {
                if (shown[i])
                {
                    Out.Write(delimiter);
                }
            }

            if (shown[column])
            {
                Out.WriteLine(line, end);
            }

            for (int side = column % 2; side <= Math.Min(column, 1); side++)
            {
                lines[side] = inputs[side].ReadLine(end);
                if (lines[side] is not null && string.CompareOrdinal(line, lines[side]) > 0)
                {
                    ReportDisorder(side, $"file {side + 1} is not in sorted order");
                }
            }
        }

        if (Options.Has("total"))
        {
            Out.WriteLine(string.Join(delimiter, totals) + delimiter + "total", end);
        }
    }
}
