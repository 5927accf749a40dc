namespace BashSemantics.Utilities.Sed;

/// <summary>Where sed writes. A last line that came without its newline goes out without one, unless something follows it.</summary>
internal sealed class LineWriter(Output output, byte lineEnd)
{
    private bool owesLineEnd;

    /// <summary>The output, at the start of a line.</summary>
    public Output Start()
    {
        if (owesLineEnd)
        {
            output.Write(lineEnd);
            owesLineEnd = false;
        }

        return output;
    }

    public void Write(ReadOnlySpan<byte> line, bool ended)
    {
        Start().Write(line);
        owesLineEnd = !ended;
        if (ended)
        {
            output.Write(lineEnd);
        }
    }
}
