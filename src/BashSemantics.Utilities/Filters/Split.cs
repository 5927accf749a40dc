namespace BashSemantics.Utilities.Filters;

/// <summary><c>split</c>: cuts a file into pieces by lines, by bytes, or into so many.</summary>
internal sealed class Split() : Utility(
    "# a|suffix-length= additional-suffix= b|bytes= C|line-bytes= d numeric-suffixes=? x hex-suffixes=? e|elide-empty-files filter= "
    + "l|lines= n|number= t|separator= u|unbuffered verbose")
{
    private enum Sharing { Bytes, Lines, RoundRobin }

    private byte lineEnd;

    protected override void Run()
    {
        RequireOperands(0, 2);
        if (Options.Given.Count(given => given.Flag is "#" or "l" or "b" or "C" or "n") > 1)
        {
            throw UtilityException.Usage("cannot split in more than one way");
        }

        lineEnd = Options.Value("t") switch
        {
            null => (byte)'\n',
            @"\0" => 0,
            [var only] => (byte)only,
            "" => throw new UtilityException("empty record separator"),
            var other => throw new UtilityException($"multi-character separator {Quote(other)}"),
        };
        if (Options.Value("n") is { } shares)
        {
            SplitIntoShares(shares);
            return;
        }

        string unit = Options.Last("#", "l", "b", "C") ?? "l";
        long size = NumberOption(unit, 1000, $"invalid number of {(unit is "b" or "C" ? "bytes" : "lines")}", 1);
        using Input input = RequireInput(InputNames[0]);
        using var pieces = new SplitPieces(this, input, count: null);
        while (!input.AtEnd)
        {
            Output piece = pieces.Open();
            if (unit == "C")
            {
                PassWholeLines(input, size, piece);
            }
            else
            {
                input.Pass(size, unit == "b" ? null : lineEnd, piece);
            }

            pieces.CloseAll();
        }
    }

    public override void ReportUnreadable(string name, Errno error, bool opening) =>
        Fail(opening ? $"cannot open {name.Quoted()} for reading" : name.QuotedIfNeeded(), error);

    /// <summary>As many lines as fit, or the start of one that is too long.</summary>
    private void PassWholeLines(Input input, long room, Output piece)
    {
        for (bool isEmpty = true; room > 0 && !input.AtEnd; isEmpty = false)
        {
            while (input.Buffered.Length < room && !input.Buffered.Contains(lineEnd) && input.Fill())
            {
            }

            Span<byte> fitting = input.Buffered[..(int)Math.Min(room, input.Buffered.Length)];
            int length = fitting.LastIndexOf(lineEnd) + 1;
            if (length == 0 && !isEmpty && fitting.Length == room)
            {
                return;
            }

            if (length == 0)
            {
                length = fitting.Length;
            }

            piece.Write(input.Take(length));
            room -= length;
        }
    }

    /// <summary>Reads <c>N</c>, <c>K/N</c>, <c>l/N</c>, <c>r/K/N</c> and so on, where K picks one piece for stdout.</summary>
    private static string RangeNote(string number) => Numbers.TryParse(number, out _) ? ": Numerical result out of range" : "";

    private void SplitIntoShares(string text)
    {
        Sharing sharing = text switch { ['l', '/', ..] => Sharing.Lines, ['r', '/', ..] => Sharing.RoundRobin, _ => Sharing.Bytes };
        string[] numbers = (sharing == Sharing.Bytes ? text : text[2..]).Split('/', 2);
        if (!Numbers.TryParse(numbers[^1], out long count) || count < 1)
        {
            throw new UtilityException($"invalid number of chunks: {Quote(numbers[^1])}{RangeNote(numbers[^1])}");
        }

        long only = 0;
        if (numbers.Length == 2 && (!Numbers.TryParse(numbers[0], out only) || only < 1 || only > count))
        {
            throw new UtilityException($"invalid chunk number: {Quote(numbers[0])}{RangeNote(numbers[0])}");
        }

        using Input input = RequireInput(InputNames[0]);
        using var pieces = new SplitPieces(this, input, count);
        Output? Open(long number) => only switch { 0 => pieces.Open(), _ when number == only => Out, _ => null };
        if (sharing == Sharing.RoundRobin)
        {
            Deal(input, count, Open);
        }
        else
        {
            long size = RemainingSize(input);
            long passed = 0;
            for (long number = 1; number <= count; number++)
            {
                long wanted = (number == count ? size : Math.Min(size, number * Math.Max(1, size / count))) - passed;
                if (wanted <= 0 && Options.Has("e"))
                {
                    continue;
                }

                passed += PassShare(input, wanted, sharing, Open(number));
                pieces.CloseAll();
            }
        }

        pieces.CloseAll();
    }

    private static long RemainingSize(Input input)
    {
        if (input.File.Status.Kind != FileKind.Regular)
        {
            throw new UtilityException($"{input.Name.QuotedIfNeeded()}: cannot determine file size");
        }

        return input.File.Status.Size - Math.Max(0, input.File.Seek(0, SeekOrigin.Current));
    }

    /// <summary>Returns how many bytes that was: more than wanted where a line had to be finished.</summary>
    private long PassShare(Input input, long wanted, Sharing sharing, Output? piece)
    {
        if (wanted <= 0)
        {
            return 0;
        }

        if (sharing == Sharing.Bytes)
        {
            input.Pass(wanted, null, piece);
            return wanted;
        }

        input.Pass(wanted - 1, null, piece);
        input.TryReadLine(lineEnd, out Span<byte> rest);
        WriteLine(input, rest, piece);
        return wanted + rest.Length;
    }

    private void Deal(Input input, long count, Func<long, Output?> open)
    {
        List<Output?> hands = [];
        while (hands.Count < count && !Options.Has("e"))
        {
            hands.Add(open(hands.Count + 1));
        }

        bool unbuffered = Options.Has("u");
        for (int next = 0; input.TryReadLine(lineEnd, out Span<byte> line); next = (int)((next + 1) % count))
        {
            if (next == hands.Count)
            {
                hands.Add(open(next + 1));
            }

            WriteLine(input, line, hands[next]);
            if (unbuffered)
            {
                hands[next]?.Flush();
            }
        }
    }

    private void WriteLine(Input input, ReadOnlySpan<byte> line, Output? piece)
    {
        piece?.Write(line);
        if (input.LineWasEnded)
        {
            piece?.Write(lineEnd);
        }
    }
}
