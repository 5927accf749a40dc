namespace BashSemantics.Utilities.Filters;

/// <summary><c>expand</c>: turns tabs into spaces, with stops at even distances.</summary>
internal sealed class Expand() : Utility("# i|initial t|tabs=")
{
    protected override void Run()
    {
        long distance = NumberOption(Options.Last("#", "t") ?? "t", 8, "invalid tab size", 1);
        long column = 0;
        bool onlyIndents = Options.Has("i");
        bool converts = true;
        foreach (Input input in Inputs())
        {
            while (input.TryReadBlock(out Span<byte> block))
            {
                foreach (byte c in block)
                {
                    long width = c == '\t' && converts ? distance - (column % distance) : 1;
                    Out.Repeat(c == '\t' && converts ? ' ' : (char)c, width);
                    if (c == '\n')
                    {
                        column = 0;
                    }
                    else if (c == '\b')
                    {
                        column = Math.Max(0, column - 1);
                    }
                    else
                    {
                        column = column + width;
                    }

                    converts = c == '\n' || (converts && (!onlyIndents || ByteOrder.IsBlank(c)));
                }
            }
        }
    }
}
