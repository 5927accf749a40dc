namespace BashSemantics.Utilities.Sorting;

/// <summary>Writes lines that are in order, and under <c>-u</c> only the first of equal ones.</summary>
internal sealed class SortedOutput(Output output, LineOrder order, byte lineEnd)
{
    private ByteBuffer? previous;

    public void Write(ReadOnlySpan<byte> line)
    {
        if (order.Unique)
        {
            if (previous is not null && order.Compare(previous.Span, line) == 0)
            {
                return;
            }

            (previous ??= new ByteBuffer()).Set(line);
        }

        output.WriteLine(line, lineEnd);
    }
}
