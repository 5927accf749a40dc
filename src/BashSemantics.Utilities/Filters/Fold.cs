namespace BashSemantics.Utilities.Filters;

/// <summary><c>fold</c>: breaks long lines.</summary>
internal sealed class Fold() : Utility("# b|bytes s|spaces w|width=")
{
    protected override void Run()
    {
        long width = NumberOption(Options.Last("#", "w") ?? "w", 80, "invalid number of columns", 1);
        bool countsBytes = Options.Has("b");
        bool atSpaces = Options.Has("s");
        foreach (Input input in Inputs())
        {
            while (input.TryReadLine((byte)'\n', out Span<byte> line))
            {
                while (LengthThatFits(line, width, countsBytes) is var length && length < line.Length)
                {
                    if (atSpaces && line[..length].LastIndexOfAny((byte)' ', (byte)'\t') is >= 0 and int blank)
                    {
                        length = blank + 1;
                    }

                    Out.WriteLine(line[..length]);
                    line = line[length..];
                }

                Out.Write(line);
                if (input.LineWasEnded)
                {
                    Out.Write('\n');
                }
            }
        }
    }

    /// <summary>The first byte always fits.</summary>
    private static int LengthThatFits(ReadOnlySpan<byte> line, long width, bool countsBytes)
    {
        if (countsBytes)
        {
            return (int)Math.Min(width, line.Length);
        }

        long column = 0;
        for (int i = 0; i < line.Length; i++)
        {
            column = (char)line[i] switch { '\b' => Math.Max(0, column - 1), '\t' => (column | 7) + 1, '\r' => 0, _ => column + 1 };
            if (column > width && i > 0)
            {
                return i;
            }
        }

        return line.Length;
    }
}
