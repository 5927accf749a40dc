namespace BashSemantics.Utilities.Diff;

/// <summary>How one line of a report looks: its mark, its tabs and its colour.</summary>
internal sealed class DiffPrinter
{
    private readonly Dictionary<string, string>? palette;
    private readonly bool initialTab, trimsEmpty;

    public DiffPrinter(Utility diff)
    {
        Output = diff.Out;
        TabSize = (int)Math.Min(diff.NumberOption("tabsize", 8, "invalid tabsize", minimum: 1), 1 << 16);
        ExpandsTabs = diff.Options.Has("t");
        initialTab = diff.Options.Has("T");
        trimsEmpty = diff.Options.Has("suppress-blank-empty");
        if (diff.AppliesNow("color", bareMeansAlways: false))
        {
            palette = [];
            foreach (string entry in $"rs=0:hd=1:ad=32:de=31:ln=36:{diff.Options.Value("palette")}".Split(':'))
            {
                palette[entry.Split('=')[0]] = entry.Split('=')[^1];
            }
        }
    }

    public Output Output { get; }

    public int TabSize { get; }

    public bool ExpandsTabs { get; }

    /// <param name="part">The palette's name for it, or null for no colour.</param>
    public void SetColour(string? part)
    {
        if (palette is not null && part is not null)
        {
            Output.Write($"\e[{palette[part]}m");
        }
    }

    public void ResetColour(string? part) => SetColour(part is null ? null : "rs");

    public void WriteLine(string text, string part, string after = "")
    {
        SetColour(part);
        Output.Write(text);
        ResetColour(part);
        Output.WriteLine(after);
    }

    /// <param name="mark">With the space that follows it, if one does.</param>
    public void WriteLines(string mark, string? part, Document document, int start, int end)
    {
        for (int i = start; i < end; i++)
        {
            ReadOnlySpan<byte> line = document[i];
            bool ended = line[^1] == '\n';
            SetColour(part);
            if (trimsEmpty && line is [(byte)'\n'])
            {
                Output.Write(mark.TrimEnd());
            }
            else
            {
                Output.Write(initialTab ? (mark == " " ? "" : mark[..1]) + "\t" : mark);
            }

            WriteText(ended ? line[..^1] : line);
            ResetColour(part);
            Output.Write(ended ? "\n" : "\n\\ No newline at end of file\n");
        }
    }

    public void WriteText(ReadOnlySpan<byte> text)
    {
        if (ExpandsTabs)
        {
            Output.Write(Characters.ExpandTabs(ByteString.FromBytes(text), TabSize));
        }
        else
        {
            Output.Write(text);
        }
    }
}
