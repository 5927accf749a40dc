namespace BashSemantics.Utilities.Filters;

/// <summary>The files or filters that <c>split</c> writes to, under one name after another.</summary>
internal sealed class SplitPieces : IDisposable
{
    private readonly Utility split;
    private readonly Input input;
    private readonly string digits;
    private readonly long length;

    /// <summary>Whether suffixes grow, in a way that keeps them sorted: <c>yz</c> is followed by <c>zaaa</c>.</summary>
    private readonly bool grows;

    private readonly List<(string Name, Output Output, ShellCommand? Filter)> open = [];
    private long next;

    /// <param name="count">How many pieces there will be, if that is known.</param>
    public SplitPieces(Utility split, Input input, long? count)
    {
        this.split = split;
        this.input = input;
        Options options = split.Options;
        digits = options.Last("d", "numeric-suffixes", "x", "hex-suffixes") switch
        {
            null => "abcdefghijklmnopqrstuvwxyz",
            "d" or "numeric-suffixes" => "0123456789",
            _ => "0123456789abcdef",
        };
        string? first = options.LastValue("numeric-suffixes", "hex-suffixes");
        foreach (char digit in first ?? "")
        {
            if (!digits.Contains(digit))
            {
                throw UtilityException.Usage($"{split.Quote(first!)}: invalid start value for numerical suffix");
            }

            next = (next * digits.Length) + digits.IndexOf(digit);
        }

        long given = Math.Min(split.NumberOption("a", 0, "invalid suffix length"), 255);
        int needed = count is null ? 1 : Spell(next + count.Value - 1).Length;
        if (given > 0 && given < needed)
        {
            throw new UtilityException($"the suffix length needs to be at least {needed}");
        }

        length = given > 0 ? given : Math.Max(2, needed);
        grows = given == 0 && first is null && count is null;
    }

    public Output Open()
    {
        string name = (split.Operands.ElementAtOrDefault(1) ?? "x") + Suffix(next++) + split.Options.Value("additional-suffix");
        string? command = split.Options.Value("filter");
        if (split.Options.Has("verbose"))
        {
            split.Out.WriteLine(command is null ? $"creating file {name.Quoted()}" : $"executing with FILE={name.QuotedIfNeeded()}");
        }

        if (command is not null)
        {
            List<string> environment =
                [.. split.Call.Environment.Where(entry => !entry.StartsWith("FILE=", StringComparison.Ordinal)), $"FILE={name}"];
            var filter = new ShellCommand(split, command, pipedDescriptor: 0, environment);
            open.Add((name, filter.Output!, filter));
        }
        else if (split.StatusOf(name, followLink: true) is { } existing && existing.IsSameFile(input.File.Status))
        {
            throw new UtilityException($"{name.Quoted()} would overwrite input; aborting");
        }
        else
        {
            open.Add((name, split.RequireOutput(name), null));
        }

        return open[^1].Output;
    }

    public void CloseAll()
    {
        foreach ((string name, Output output, ShellCommand? filter) in open)
        {
            if (filter is null)
            {
                output.Flush();
            }
            else if (filter.Finish().Status is not 0 and int status)
            {
                throw new UtilityException($"with FILE={name}, exit {status} from command: {split.Options.Value("filter")}", status);
            }
        }

        Dispose();
    }

    public void Dispose()
    {
        open.ForEach(piece => piece.Output.Dispose());
        open.Clear();
    }

    private string Spell(long number) =>
        number < digits.Length ? $"{digits[(int)number]}" : Spell(number / digits.Length) + digits[(int)(number % digits.Length)];

    private string Suffix(long index)
    {
        string prefix = "";
        for (long room = (digits.Length - 1) * digits.Length; grows && index >= room; room *= digits.Length)
        {
            index -= room;
            prefix += digits[^1];
        }

        string suffix = Spell(index);
        int width = (int)length + prefix.Length;
        if (suffix.Length > width)
        {
            throw new UtilityException("output file suffixes exhausted");
        }

        return prefix + suffix.PadLeft(width, digits[0]);
    }
}
