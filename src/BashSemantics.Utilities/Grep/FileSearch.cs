namespace BashSemantics.Utilities.Grep;

/// <summary>Selects lines from one file after another, a block at a time, and decides which of them and their neighbours to show.</summary>
internal sealed class FileSearch
{
    private readonly Utility grep;
    private readonly ILineMatcher matcher;
    private readonly LinePrinter printer;
    private readonly byte lineEnd;
    private readonly bool invert, numbersLines;
    private readonly long mostLines, linesBefore, linesAfter;
    private readonly string binaryFiles;

    /// <summary>The flag that replaces the lines with something shorter, if any.</summary>
    private readonly string? summary;

    private readonly Queue<(byte[] Text, long Number, long Offset)> recent = [];
    private long selected, lineNumber, offset, contextLeft, endOfSelected;
    private bool binary;

    public FileSearch(Utility grep, ILineMatcher matcher, byte lineEnd)
    {
        this.grep = grep;
        this.matcher = matcher;
        this.lineEnd = lineEnd;
        Options options = grep.Options;
        const string BadContext = "invalid context length argument";
        long context = grep.NumberOption(options.Last("C", "#") ?? "C", 0, BadContext);
        summary = options.Last("q") ?? options.Last("l", "L") ?? options.Last("c");
        (linesBefore, linesAfter) = summary is null
            ? (grep.NumberOption("B", context, BadContext), grep.NumberOption("A", context, BadContext))
            : (0, 0);
        mostLines = options.Value("m") is ['-', ..] ? long.MaxValue : grep.NumberOption("m", long.MaxValue, "invalid max count");
        if (summary is "q" or "l" or "L")
        {
            mostLines = Math.Min(mostLines, 1);
        }

        invert = options.Has("v");
        numbersLines = options.Has("n");
        if (options.Has("a"))
        {
            binaryFiles = "text";
        }
        else if (options.Has("I"))
        {
            binaryFiles = "without-match";
        }
        else
        {
            binaryFiles = options.Choice("binary-files", "binary", "text", "without-match") ?? "binary";
        }

        printer = new LinePrinter(grep, matcher, lineEnd) { ChecksEncoding = binaryFiles != "text" && grep.Utf8 };
    }

    private bool IsFinished => (selected >= mostLines && contextLeft == 0) || (binary && printer.Withheld);

    /// <summary>Returns whether any line was selected.</summary>
    public bool Run(Input input, string label, bool showsName)
    {
        if (summary is null && mostLines > 1 && IsOutput(input.File))
        {
            return grep.Fail($"{label}: input file is also the output");
        }

        selected = 0;
        lineNumber = 0;
        offset = 0;
        contextLeft = 0;
        binary = false;
        recent.Clear();
        printer.StartFile(showsName ? label : null, input.File);
        long taken = 0;
        while (!IsFinished && (lineEnd == 0 ? input.TryReadLine(0, out Span<byte> block) : input.TryReadLines(lineEnd, out block)))
        {
            taken += block.Length + (input.LineWasEnded ? 1 : 0);
            if (binaryFiles != "text" && (block.Contains((byte)0) || (lineEnd != 0 && input.Buffered.Contains((byte)0))))
            {
                binary = true;
                block.Replace((byte)0, lineEnd);
            }

            if (binary && binaryFiles == "without-match")
            {
                selected = 0;
                break;
            }

            SearchBlock(block);
        }

        if (selected > 0 && selected == mostLines && summary is null or "c")
        {
            input.GiveBack((int)Math.Clamp(taken - endOfSelected, 0, int.MaxValue));
        }

        Summarize(label);
        return selected > 0;
    }

    private bool IsOutput(OpenFile file) =>
        file.Status is { Kind: FileKind.Regular } status && grep.Files.Descriptors[1] is { } output && status.IsSameFile(output.Status);

    private void Summarize(string label)
    {
        if (summary == "c")
        {
            printer.WriteCount(selected);
        }
        else if (summary == (selected > 0 ? "l" : "L"))
        {
            printer.WriteName(label, '\n');
        }
        else if (printer.Withheld && binaryFiles == "binary")
        {
            grep.Warn($"{label}: binary file matches");
        }
    }

    private void SearchBlock(ReadOnlySpan<byte> block)
    {
        while (!IsFinished)
        {
            int hit = matcher.FindLine(block);
            if (hit < 0)
            {
                TakeLines(block, invert);
                return;
            }

            int start = block[..hit].LastIndexOf(lineEnd) + 1;
            int rest = block[hit..].IndexOf(lineEnd);
            if (start > 0)
            {
                TakeLines(block[..(start - 1)], invert);
            }

            TakeLine(rest < 0 ? block[start..] : block[start..(hit + rest)], !invert);
            if (rest < 0)
            {
                return;
            }

            block = block[(hit + rest + 1)..];
        }
    }

    private void TakeLines(ReadOnlySpan<byte> lines, bool select)
    {
        if (select && mostLines == long.MaxValue && !binary && (summary is not null || printer.TryWritePlain(lines)))
        {
            selected += lines.Count(lineEnd) + 1;
            return;
        }

        while (select || contextLeft > 0 || linesBefore > 0)
        {
            int length = lines.IndexOf(lineEnd);
            TakeLine(length < 0 ? lines : lines[..length], select);
            if (length < 0)
            {
                return;
            }

            lines = lines[(length + 1)..];
        }

        if (numbersLines)
        {
            lineNumber += lines.Count(lineEnd) + 1;
        }

        offset += lines.Length + 1;
    }

    private void TakeLine(ReadOnlySpan<byte> line, bool select)
    {
        lineNumber++;
        if (select && selected < mostLines)
        {
            selected++;
            endOfSelected = offset + line.Length + 1;
            printer.Withheld |= binary && summary is null;
            if (!binary && summary is null)
            {
                while (recent.TryDequeue(out (byte[] Text, long Number, long Offset) earlier))
                {
                    printer.WriteLine(earlier.Text, earlier.Number, earlier.Offset, selected: false);
                }

                printer.WriteLine(line, lineNumber, offset, selected: true);
                contextLeft = linesAfter;
            }
        }
        else if (contextLeft > 0)
        {
            contextLeft--;
            printer.WriteLine(line, lineNumber, offset, selected: false);
        }
        else if (linesBefore > 0)
        {
            recent.Enqueue((line.ToArray(), lineNumber, offset));
            if (recent.Count > linesBefore)
            {
                recent.Dequeue();
            }
        }

        offset += line.Length + 1;
    }
}
