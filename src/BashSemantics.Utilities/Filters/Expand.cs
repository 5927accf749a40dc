namespace BashSemantics.Utilities.Filters;

/// <summary><c>expand</c>: turns tabs into spaces.</summary>
internal sealed class Expand() : Utility("i|initial t|tabs=")
{
    private readonly List<long> stops = [];

    /// <summary>The distance between the stops after the listed ones, or 0, and the column from which they count.</summary>
    private long distance, origin;

    /// <summary>Rewrites the old <c>-4</c> and <c>-4,8</c>.</summary>
    protected override List<string> Arguments()
    {
        List<string> arguments = base.Arguments();
        for (int i = 0; i < arguments.Count && arguments[i] != "--"; i++)
        {
            if (arguments[i] is ['-', >= '0' and <= '9', ..])
            {
                arguments[i] = "-t" + arguments[i][1..];
            }
        }

        return arguments;
    }

    protected override void Run()
    {
        ReadStops();
        bool onlyIndents = Options.Has("i");
        long column = 0;
        foreach (Input input in Inputs())
        {
            while (input.TryReadLine((byte)'\n', out Span<byte> line))
            {
                int length = onlyIndents ? ByteOrder.SkipBlanks(line, 0) : line.Length;
                column = Convert(line[..length], column);
                Out.Write(line[length..]);
                if (input.LineWasEnded)
                {
                    Out.Write('\n');
                    column = 0;
                }
            }
        }
    }

    private void ReadStops()
    {
        foreach (string item in Options.Values("t").SelectMany(list => list.Split([',', ' '], StringSplitOptions.RemoveEmptyEntries)))
        {
            if (!Numbers.TryParse(item.TrimStart('/'), out long stop) || stop < 0)
            {
                throw new UtilityException($"tab size contains invalid character(s): {Quote(item.TrimStart("0123456789".ToCharArray()))}");
            }

            if (stop == 0)
            {
                throw new UtilityException("tab size cannot be 0");
            }

            if (distance > 0)
            {
                throw new UtilityException("'/' and '+' are allowed only with the last value");
            }

            if (item[0] is '/' or '+')
            {
                distance = stop;
                origin = item[0] == '+' ? stops.LastOrDefault() : 0;
            }
            else if (stop > stops.LastOrDefault())
            {
                stops.Add(stop);
            }
            else
            {
                throw new UtilityException("tab sizes must be ascending");
            }
        }

        if (distance == 0 && stops.Count <= 1)
        {
            distance = stops.FirstOrDefault(8);
        }
    }

    /// <summary>Returns the column after the text.</summary>
    private long Convert(ReadOnlySpan<byte> text, long column)
    {
        while (text.IndexOfAny((byte)'\t', (byte)'\b') is >= 0 and int special)
        {
            Out.Write(text[..special]);
            column += special;
            if (text[special] == '\b')
            {
                Out.Write('\b');
                column = Math.Max(0, column - 1);
            }
            else
            {
                long next = NextStop(column);
                Out.Repeat(' ', next - column);
                column = next;
            }

            text = text[(special + 1)..];
        }

        Out.Write(text);
        return column + text.Length;
    }

    private long NextStop(long column)
    {
        foreach (long stop in stops)
        {
            if (stop > column)
            {
                return stop;
            }
        }

        return distance == 0 ? column + 1 : column + distance - ((column - origin) % distance);
    }
}
