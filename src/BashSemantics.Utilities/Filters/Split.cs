namespace BashSemantics.Utilities.Filters;

/// <summary><c>split</c>: cuts a file into pieces of so many lines or bytes.</summary>
internal sealed class Split() : Utility("# a|suffix-length= b|bytes= l|lines= d|numeric-suffixes additional-suffix=")
{
    protected override void Run()
    {
        RequireOperands(0, 2);
        string unit = Options.Last("#", "l", "b") ?? "l";
        long size = NumberOption(unit, 1000, $"invalid number of {(unit == "b" ? "bytes" : "lines")}", 1);
        using Input input = RequireInput(InputNames[0]);
        for (long index = 0; !input.AtEnd; index++)
        {
            string name = (Operands.ElementAtOrDefault(1) ?? "x") + Suffix(index) + Options.Value("additional-suffix");
            if (Files.Stat(name, followLink: true, out FileStatus existing) == Errno.None && existing.IsSameFile(input.File.Status))
            {
                throw new UtilityException($"{name.Quoted()} would overwrite input; aborting");
            }

            UtilityException.ThrowIfFailed(TryOpenOutput(name, append: false, out Output? opened), name.QuotedIfNeeded());
            using Output piece = opened!;
            input.Pass(size, unit == "b" ? null : (byte)'\n', piece);
            piece.Flush();
        }
    }

    /// <summary>Unless their length is set, suffixes grow in a way that keeps them sorted: <c>yz</c> is followed by <c>zaaa</c>.</summary>
    private string Suffix(long index)
    {
        string digits = Options.Has("d") ? "0123456789" : "abcdefghijklmnopqrstuvwxyz";
        string prefix = "";
        string suffix = "";
        long length = Math.Min(NumberOption("a", 2, "invalid suffix length", 1), 255);
        for (long room = (digits.Length - 1) * digits.Length; !Options.Has("a") && index >= room; room *= digits.Length)
        {
            index = index - room;
            prefix = prefix + digits[^1];
            length = length + 1;
        }

        for (; suffix.Length < length; index /= digits.Length)
        {
            suffix = digits[(int)(index % digits.Length)] + suffix;
        }

        if (index != 0)
        {
            throw new UtilityException("output file suffixes exhausted");
        }

        return prefix + suffix;
    }
}
