namespace BashSemantics.Utilities.Filters;

/// <summary><c>cat</c>: copies files to stdout.</summary>
internal sealed class Cat()
    : Utility("A|show-all b|number-nonblank e E|show-ends n|number s|squeeze-blank t T|show-tabs u v|show-nonprinting")
{
    private long lineNumber;
    private bool inLine, afterBlank;

    protected override void Run()
    {
        foreach (Input input in Inputs())
        {
            if (WouldNeverEnd(input.File))
            {
                Fail($"{input.Name.QuotedIfNeeded()}: input file is output file");
            }
            else if (Options.Given is [] or [("u", _)])
            {
                input.CopyTo(Out);
            }
            else
            {
                Decorate(input);
            }
        }
    }

    private bool WouldNeverEnd(OpenFile file) =>
        file.Status is { Kind: FileKind.Regular } status && Files.Descriptors[1] is { } output && status.IsSameFile(output.Status)
        && file.Seek(0, SeekOrigin.Current) < status.Size;

    private void Decorate(Input input)
    {
        bool showEnds = Options.HasAny("A", "e", "E");
        bool showTabs = Options.HasAny("A", "t", "T");
        bool showControls = Options.HasAny("A", "e", "t", "v");
        bool squeeze = Options.Has("s");
        bool numberText = Options.Has("b");
        bool numberAll = Options.Has("n") && !numberText;
        while (input.TryReadLine((byte)'\n', out Span<byte> line))
        {
            bool blank = line.IsEmpty && !inLine;
            if (blank && afterBlank && squeeze)
            {
                continue;
            }

            if (!inLine && (numberAll || (numberText && !blank)))
            {
                Out.WriteNumber(++lineNumber, 6);
                Out.Write('\t');
            }

            afterBlank = blank;
            inLine = !input.LineWasEnded;
            bool showsReturn = showEnds && !inLine && line is [.., (byte)'\r'];
            WriteText(showsReturn ? line[..^1] : line, showTabs, showControls);
            if (showsReturn)
            {
                WriteVisibly((byte)'\r');
            }

            if (!inLine)
            {
                Out.Write(showEnds ? "$\n"u8 : "\n"u8);
            }
        }
    }

    private void WriteText(ReadOnlySpan<byte> text, bool showTabs, bool showControls)
    {
        while ((showTabs || showControls) && text.IndexOfAnyExceptInRange((byte)' ', (byte)'~') is >= 0 and int odd)
        {
            Out.Write(text[..odd]);
            if (text[odd] == '\t' ? showTabs : showControls)
            {
                WriteVisibly(text[odd]);
            }
            else
            {
                Out.Write(text[odd]);
            }

            text = text[(odd + 1)..];
        }

        Out.Write(text);
    }

    private void WriteVisibly(byte value) => Out.Write(Escapes.WithCaret(value));
}
