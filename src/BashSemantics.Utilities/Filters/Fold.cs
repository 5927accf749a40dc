namespace BashSemantics.Utilities.Filters;

/// <summary><c>fold</c>: breaks long lines.</summary>
internal sealed class Fold() : Utility("# b|bytes s|spaces w|width=")
{
    protected override void Run()
    {
        long width = NumberOption(Options.Last("#", "w") ?? "w", 80, "invalid number of columns", 1);
        bool bytes = Options.Has("b");
        bool atSpaces = Options.Has("s");
        foreach (Input input in Inputs())
        {
            while (input.TryReadLine((byte)'\n', out Span<byte> line))
            {
                for (int i = 0, column = 0; i < line.Length; i++)
                {
                    column = bytes ? column + 1 : line[i] switch
                    {
                        8 => Math.Max(0, column - 1),
                        9 => (column | 7) + 1,
                        13 => 0,
                        _ => column + 1,
                    };
                    if (column > width && i > 0)
                    {
                        int length = atSpaces && line[..i].LastIndexOfAny((byte)' ', (byte)'\t') is >= 0 and int blank ? blank + 1 : i;
                        Out.WriteLine(line[..length]);
                        line = line[length..];
                        i = -1;
                        column = 0;
                    }
                }

                Out.Write(line);
                if (input.LineWasEnded)
                {
                    Out.Write("\n");
                }
            }
        }
    }
}
