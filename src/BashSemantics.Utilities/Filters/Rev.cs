namespace BashSemantics.Utilities.Filters;

/// <summary><c>rev</c>: reverses the characters of each line.</summary>
internal sealed class Rev() : Utility("")
{
    protected override void Run()
    {
        foreach (Input input in Inputs())
        {
            while (input.TryReadLine((byte)'\n', out Span<byte> line))
            {
                if (!Utf8 || Ascii.IsValid(line))
                {
                    line.Reverse();
                    Out.Write(line);
                    line = [];
                }

                for (int end = line.Length, start; end > 0; end = start)
                {
                    start = RegexText.Previous<byte>(line, end, Utf8);
                    Out.Write(line[start..end]);
                }

                if (input.LineWasEnded)
                {
                    Out.Write("\n");
                }
            }
        }
    }
}
