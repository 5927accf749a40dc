namespace BashSemantics.Utilities.Filters;

/// <summary>What <c>head</c> and <c>tail</c> share: a count of lines or bytes, headers, and splitting a stream near its end.</summary>
internal abstract class Excerpt(string moreFlags) : Utility("c|bytes= n|lines= q|quiet|silent v|verbose z|zero-terminated " + moreFlags)
{
    private string? lastHeader;

    protected bool CountsBytes { get; private set; }

    protected long Count { get; private set; }

    /// <summary>The first character of the count, which may be a sign.</summary>
    protected char Sign { get; private set; }

    public override void ReportUnreadable(string name, Errno error, bool opening) =>
        Fail(opening ? $"cannot open {name.Quoted()} for reading" : $"error reading {name.Quoted()}", error);

    /// <summary>Rewrites the old <c>-5</c>, <c>-5c</c>, <c>-2k</c> and <c>tail +5</c>.</summary>
    protected override List<string> Arguments()
    {
        List<string> arguments = base.Arguments();
        if (arguments is [['-' or '+', >= '0' and <= '9', ..] old, ..] && (old[0] == '-' || this is Tail))
        {
            int end = 1 + Numbers.CountDigits(old.AsSpan(1));
            string letters = old[end..];
            string unit = string.Concat(letters.Where("bkm".Contains));
            char flag = letters.Contains('c') || unit != "" ? 'c' : 'n';
            arguments[0] = $"-{string.Concat(letters.Except("bkmcl"))}{flag}{old[..end].TrimStart('-')}{unit}";
        }

        return arguments;
    }

    protected void ReadCount()
    {
        CountsBytes = Options.Last("c", "n") == "c";
        string text = Options.Value(CountsBytes ? "c" : "n") ?? "10";
        Sign = text.Length > 0 ? text[0] : ' ';
        if (!Numbers.TryParseSize(Sign == '-' ? text[1..] : text, out long count))
        {
            throw new UtilityException($"invalid number of {(CountsBytes ? "bytes" : "lines")}: {Quote(text)}");
        }

        Count = count;
    }

    protected void WriteHeader(Input input)
    {
        if (Options.Last("q", "v") is { } choice ? choice == "v" : Operands.Count > 1)
        {
            Out.WriteLine($"{(lastHeader is null ? "" : "\n")}==> {(input.Name == "-" ? "standard input" : input.Name)} <==");
            lastHeader = input.Name;
        }
    }

    protected bool IsUnderHeaderOf(Input input) => lastHeader == input.Name;

    /// <summary>Takes the first lines or bytes, and writes them to <paramref name="output"/> if there is one.</summary>
    protected void TakeFirst(Input input, long count, Output? output) => input.Pass(count, CountsBytes ? null : LineEnd, output);

    /// <summary>
    /// Sends the last <see cref="Count"/> lines or bytes one way and all before them the other, holding little more than those.
    /// </summary>
    protected void SplitAtLast(Input input, Output? before, Output? last)
    {
        for (int threshold = 1 << 16; ;)
        {
            bool more = input.Fill();
            if (!more || input.Buffered.Length > threshold)
            {
                Span<byte> early = input.Take(StartOfLast(input.Buffered));
                before?.Write(early);
                threshold = (int)Math.Clamp(2L * input.Buffered.Length, 1 << 16, int.MaxValue);
            }

            if (!more)
            {
                Span<byte> rest = input.Take(input.Buffered.Length);
                last?.Write(rest);
                return;
            }
        }
    }

    protected int StartOfLast(ReadOnlySpan<byte> text)
    {
        if (CountsBytes)
        {
            return (int)Math.Max(0, text.Length - Count);
        }

        int start = text.Length;
        byte lineEnd = LineEnd;
        for (long i = 0; i < Count && start > 0; i++)
        {
            start = text[..(start - 1)].LastIndexOf(lineEnd) + 1;
        }

        return start;
    }
}
