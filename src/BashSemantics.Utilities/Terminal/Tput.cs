namespace BashSemantics.Utilities.Terminal;

/// <summary><c>tput</c>: writes a terminal's control sequences, and tells its size.</summary>
internal sealed class Tput() : Utility("+T= S x", troubleStatus: 2)
{
    private const int UnknownTerminal = 3, UnknownCapability = 4;

    protected override void Run()
    {
        var terminal = TerminalType.Of(this, unsetStatus: 2, UnknownTerminal);
        if (!Options.Has("S"))
        {
            RequireOperands(1);
            Status = Put(terminal, new Queue<string>(Operands)) ? 0 : 1;
            return;
        }

        foreach (string line in ReadLines("-"))
        {
            if (!Put(terminal, new Queue<string>(line.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries))))
            {
                Status = Math.Max(Status, UnknownCapability) + 1;
            }
        }
    }

    /// <summary>Returns false at a capability that the terminal lacks.</summary>
    private bool Put(TerminalType terminal, Queue<string> words)
    {
        while (words.TryDequeue(out string? capability))
        {
            long[] numbers = new long[2];
            for (int i = 0; i < TerminalType.ParameterCount(capability) && words.TryDequeue(out string? word); i++)
            {
                numbers[i] = Numbers.TryParseAnyBase(word, out long number) ? number : 0;
            }

            string text = capability switch
            {
                "cols" or "columns" => $"{Size("COLUMNS", size => size.Columns) ?? 80}\n",
                "lines" => $"{Size("LINES", size => size.Rows) ?? 24}\n",
                "colors" => $"{terminal.Colours}\n",
                "clear" => terminal.Clear(!Options.Has("x")) is not "" and var clear ? clear : throw new UtilityException(null),
                "init" => "",
                _ => terminal.Sequence(capability, numbers[0], numbers[1])
                    ?? throw new UtilityException($"unknown terminfo capability '{capability}'", UnknownCapability),
            };
            Out.Write(text);
            if (text == "" && capability != "init")
            {
                return false;
            }
        }

        return true;
    }

    private long? Size(string variable, Func<(int Columns, int Rows), int> part)
    {
        if (!Options.Has("T") && Numbers.TryParse(Variable(variable), out long given) && given > 0)
        {
            return given;
        }

        foreach (int number in (int[])[2, 1, 0])
        {
            if (Files.Descriptors[number] is { } file && Tools.TerminalSize(file) is { } size)
            {
                return part(size);
            }
        }

        return null;
    }
}
