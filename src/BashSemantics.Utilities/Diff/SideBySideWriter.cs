namespace BashSemantics.Utilities.Diff;

/// <summary><c>diff -y</c>: the two files in two columns, with a mark between lines that differ.</summary>
internal sealed class SideBySideWriter
{
    private const int Gutter = 3;

    private readonly Utility diff;
    private readonly DiffPrinter printer;
    private readonly Output output;
    private readonly int columnWidth, secondColumn;

    public SideBySideWriter(Utility diff, DiffPrinter printer)
    {
        this.diff = diff;
        this.printer = printer;
        output = printer.Output;
        int width = (int)Math.Min(diff.NumberOption("W", 130, "invalid width", minimum: 1), 1 << 24);

        // The second column starts at the tab stop nearest the middle, so that its tabs line up as they do in the file.
        int stop = printer.ExpandsTabs ? 1 : printer.TabSize;
        int middle = (width + stop + Gutter) / (2 * stop) * stop;
        columnWidth = Math.Max(0, Math.Min(middle - Gutter, width - middle));
        secondColumn = columnWidth > 0 ? middle : width;
    }

    public void Write(Document before, Document after, List<Change> changes)
    {
        int x = 0, y = 0;
        foreach (Change change in changes.Append(new Change(before.Count, before.Count, after.Count, after.Count)))
        {
            if (!diff.Options.Has("suppress-common-lines"))
            {
                WriteCommon(before, after, new Change(x, change.OldStart, y, change.NewStart));
            }

            for (x = change.OldStart, y = change.NewStart; x < change.OldEnd && y < change.NewEnd;)
            {
                WriteRow(before[x++], '|', after[y++]);
            }

            while (y < change.NewEnd)
            {
                WriteRow([], '>', after[y++]);
            }

            while (x < change.OldEnd)
            {
                WriteRow(before[x++], '<', []);
            }
        }
    }

    /// <summary>The sides differ in length where a change was ignored.</summary>
    private void WriteCommon(Document before, Document after, Change run)
    {
        int x = run.OldStart, y = run.NewStart;
        while (!diff.Options.Has("left-column") && y < run.NewEnd)
        {
            bool paired = x < run.OldEnd;
            WriteRow(paired ? before[x++] : [], paired ? ' ' : ')', after[y++]);
        }

        while (x < run.OldEnd)
        {
            WriteRow(before[x++], '(', []);
        }
    }

    private void WriteRow(ReadOnlySpan<byte> left, char mark, ReadOnlySpan<byte> right)
    {
        bool leftEnded = left is [.., (byte)'\n'], rightEnded = right is [.., (byte)'\n'];
        string? part = mark switch { '<' => "de", '>' => "ad", _ => null };
        printer.SetColour(part);
        int column = WriteCell(ByteString.FromBytes(left.TrimEnd((byte)'\n')));
        if (mark != ' ')
        {
            column = MoveTo(column, (columnWidth + secondColumn - 1) / 2) + 1;
            output.Write((mark, leftEnded, rightEnded) switch { ('|', true, false) => '/', ('|', false, true) => '\\', _ => mark });
        }

        if (right is not ([] or [(byte)'\n']))
        {
            MoveTo(column, secondColumn);
            WriteCell(ByteString.FromBytes(right.TrimEnd((byte)'\n')));
        }

        if (leftEnded || rightEnded)
        {
            output.Write('\n');
        }

        printer.ResetColour(part);
    }

    private int MoveTo(int column, int target)
    {
        for (int stop = NextStop(column); !printer.ExpandsTabs && stop <= target; stop += printer.TabSize)
        {
            output.Write('\t');
            column = stop;
        }

        output.Repeat(' ', target - column);
        return target;
    }

    private int NextStop(int column) => column + printer.TabSize - (column % printer.TabSize);

    /// <summary>Writes as much as fits, and returns how wide that was.</summary>
    private int WriteCell(ReadOnlySpan<char> text)
    {
        int column = 0;
        while (!text.IsEmpty)
        {
            ReadOnlySpan<char> character = text[..Characters.Offset(text, 1, diff.Utf8)];
            text = text[character.Length..];
            bool isTab = character is "\t";
            int next = isTab ? NextStop(column) : column + Characters.Columns(character, diff.Utf8);
            if (isTab && printer.ExpandsTabs)
            {
                column = MoveTo(column, Math.Min(next, columnWidth));
            }
            else if (next > columnWidth || (isTab && next == columnWidth))
            {
                break;
            }
            else
            {
                output.Write(character);
                column = next;
            }
        }

        return column;
    }
}
