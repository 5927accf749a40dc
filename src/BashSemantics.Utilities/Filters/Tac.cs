namespace BashSemantics.Utilities.Filters;

/// <summary><c>tac</c>: writes each file's lines last to first.</summary>
internal sealed class Tac() : Utility("b|before r|regex s|separator=")
{
    private const int BlockSize = 1 << 17;

    private byte[] separator = [];
    private bool separatorLeads;

    public override void ReportUnreadable(string name, Errno error, bool opening) =>
        Fail(opening ? $"failed to open {name.Quoted()} for reading" : $"{name.QuotedIfNeeded()}: read error", error);

    protected override void Run()
    {
        string text = (Options.Value("s") ?? "\n").PadRight(1, '\0');
        separator = ByteString.ToBytes(text);
        separatorLeads = Options.Has("b");
        RegexMatcher? pattern = Options.Has("r")
            ? PosixRegex.Compile(EmacsSyntax.ToBasic(text), RegexFlags.Bytes | RegexFlags.Multiline).CreateMatcher(Cancellation)
            : null;
        foreach (Input input in Inputs())
        {
            if (pattern is not null)
            {
                ReverseByPattern(input.ReadToEnd(), pattern);
            }
            else if (separator.Length == 1 && input.File.Status is { Kind: FileKind.Regular, Size: > BlockSize })
            {
                ReverseFile(input);
            }
            else
            {
                Span<byte> all = input.ReadToEnd();
                Out.Write(all[..WriteLastRecords(all)]);
            }
        }
    }

    /// <summary>Reads backwards, so that only a block is ever held.</summary>
    private void ReverseFile(Input input)
    {
        long origin = input.File.Seek(0, SeekOrigin.Current);
        long end = input.File.Status.Size;
        for (int wanted = BlockSize; end > origin && !input.Failed;)
        {
            long start = Math.Max(origin, end - wanted);
            input.File.Seek(start, SeekOrigin.Begin);
            input.Allowance = end - start;
            input.Resume();
            Span<byte> block = input.ReadToEnd();
            int left = WriteLastRecords(block);
            if (start == origin)
            {
                Out.Write(block[..left]);
                break;
            }

            if (left == block.Length)
            {
                wanted = (int)Math.Min(2L * wanted, Array.MaxLength);
            }

            end = start + left;
        }

        input.File.Seek(0, SeekOrigin.End);
    }

    /// <summary>Writes all the records but the first, whose length it returns.</summary>
    private int WriteLastRecords(ReadOnlySpan<byte> text)
    {
        int end = text.Length;
        for (int found = end;
            (found = separator is [var only] ? text[..found].LastIndexOf(only) : text[..found].LastIndexOf(separator)) >= 0;)
        {
            int start = separatorLeads ? found : found + separator.Length;
            Out.Write(text[start..end]);
            end = start;
        }

        return end;
    }

    /// <summary>Each separator is the match that starts last, in what comes before the next one.</summary>
    private void ReverseByPattern(ReadOnlySpan<byte> text, RegexMatcher pattern)
    {
        Span<int> bounds = [0, 0];
        int end = text.Length;
        for (int limit = end, at = end - 1; at >= 0; at--)
        {
            if (pattern.Match(text[..limit], at, bounds) && bounds[0] == at)
            {
                int start = separatorLeads ? at : bounds[1];
                Out.Write(text[start..end]);
                end = start;
                limit = at;
            }
        }

        Out.Write(text[..end]);
    }
}
