namespace BashSemantics.Utilities.Awk;

/// <summary>Reads records by <c>RS</c>: one character, blank lines if it is empty, or else a regular expression.</summary>
internal sealed class RecordReader(Runtime runtime)
{
    private readonly Cell terminator = runtime.Define("RT", "");

    public string? Read(Input input)
    {
        string separator = runtime.Text(runtime.RecordSeparator.Value);
        if (separator.Length == 1)
        {
            string? line = input.ReadLine((byte)separator[0]);
            terminator.Value = input.LineWasEnded ? separator : "";
            return line;
        }

        while (separator == "" && !input.AtEnd && input.Buffered[0] == '\n')
        {
            input.Take(1);
        }

        return input.AtEnd ? null : ReadUntil(input, runtime.Regexes.Get(separator == "" ? "\n\n+|\n$" : separator));
    }

    private string ReadUntil(Input input, RegexMatcher separator)
    {
        Span<int> bounds = [0, 0];
        bool found;

        // A match that touches the end of what has been read might go on.
        while (!(found = Splitter.TryFind<byte>(separator, input.Buffered, 0, bounds)) || bounds[1] == input.Buffered.Length)
        {
            if (!input.Fill())
            {
                break;
            }
        }

        string record = ByteString.FromBytes(input.Take(found ? bounds[0] : input.Buffered.Length));
        terminator.Value = ByteString.FromBytes(input.Take(found ? bounds[1] - bounds[0] : 0));
        return record;
    }
}
