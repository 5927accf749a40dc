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
            for (int i = 0; i < line.Length; i++)
            {
                bool shown = line[i] == '\t' ? showTabs : showControls || (showEnds && !inLine && i == line.Length - 1 && line[i] == '\r');
                WriteByte(line[i], shown);
            }

            if (!inLine)
            {
                if (showEnds)
                {
                    Out.Write("$\n");
                }
                else
                {
                    Out.Write("\n");
                }
            }
        }
    }

    private void WriteByte(byte value, bool visibly)
    {
        if (visibly && value >= 0x80)
        {
            Out.Write("M-");
            value -= 0x80;
        }

        if (visibly && value is < 0x20 or 0x7F)
        {
            Out.Write('^');
            value ^= 0x40;
        }

        Out.Write(value);
    }
}
