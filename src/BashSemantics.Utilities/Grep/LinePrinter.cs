using System.Text.Unicode;

namespace BashSemantics.Utilities.Grep;

/// <summary>How grep's lines look: prefixes, separators between groups, colours, and only the matches under <c>-o</c>.</summary>
internal sealed class LinePrinter(Utility grep, ILineMatcher matcher, byte lineEnd)
{
    private readonly Output output = grep.Out;
    private readonly bool numbers = grep.Options.Has("n"), offsets = grep.Options.Has("b"), onlyMatches = grep.Options.Has("o");
    private readonly bool invert = grep.Options.Has("v"), nulAfterName = grep.Options.Has("Z");
    private readonly GrepColours? colours = grep.AppliesNow("color", bareMeansAlways: false) ? new GrepColours(grep) : null;
    private readonly bool initialTab = grep.Options.Has("T");
    private readonly bool hasContext = grep.Options.HasAny("A", "B", "C", "#");
    private readonly string? groupSeparator = grep.Options.Has("no-group-separator") ? null : grep.Options.Value("group-separator") ?? "--";

    private string? name;
    private long nextOffset;
    private int numberWidth;
    private bool wroteAny;

    public bool ChecksEncoding { get; init; }

    /// <summary>Whether a selected line of this file was kept back because it is not text.</summary>
    public bool Withheld { get; set; }

    public void StartFile(string? shownName, OpenFile file)
    {
        if (initialTab)
        {
            long size = file.Status is { Kind: FileKind.Regular } status ? status.Size : long.MaxValue - 1;
            numberWidth = (numbers ? size + 1 : size).Text().Length;
        }

        name = shownName;
        nextOffset = -1;
        Withheld = false;
    }

    public void WriteName(string text, char after)
    {
        Paint(text, "fn");
        Paint(nulAfterName ? "\0" : after.ToString(), nulAfterName || after == '\n' ? null : "se");
    }

    public void WriteCount(long count)
    {
        if (name is not null)
        {
            WriteName(name, ':');
        }

        output.WriteLine(count.Text());
    }

    /// <summary>Writes many lines at once, if they need nothing added.</summary>
    public bool TryWritePlain(ReadOnlySpan<byte> lines)
    {
        bool plain = name is null && !(numbers || offsets || onlyMatches || colours is not null || hasContext)
            && (!ChecksEncoding || Utf8.IsValid(lines));
        if (plain)
        {
            output.WriteLine(lines, lineEnd);
        }

        return plain;
    }

    public void WriteLine(ReadOnlySpan<byte> line, long number, long offset, bool selected)
    {
        if (hasContext && groupSeparator is not null && wroteAny && offset != nextOffset)
        {
            Paint(groupSeparator, "se");
            output.Write('\n');
        }

        wroteAny = true;
        nextOffset = offset + line.Length + 1;
        if (!onlyMatches && !TryStart(line, number, offset, selected))
        {
            return;
        }

        int written = (onlyMatches || colours is not null) && selected != invert ? WriteMatches(line, number, offset, selected) : 0;
        if (!onlyMatches)
        {
            Paint(line[written..], written < line.Length ? LinePart(selected) : null);
            output.Write(lineEnd);
        }
    }

    private static string LinePart(bool selected) => selected ? "sl" : "cx";

    /// <summary>Returns where the last match ends.</summary>
    private int WriteMatches(ReadOnlySpan<byte> line, long number, long offset, bool selected)
    {
        Span<int> bounds = stackalloc int[2];
        int written = 0;
        for (int from = 0; from < line.Length && matcher.Match(line, from, bounds) && bounds[0] < line.Length;)
        {
            ReadOnlySpan<byte> match = line[bounds[0]..bounds[1]];
            from = bounds[1];
            if (match.IsEmpty)
            {
                RegexText.Decode(line, from, grep.Utf8, out int width);
                from += width;
            }
            else if (!onlyMatches || TryStart(match, number, offset + bounds[0], selected))
            {
                if (!onlyMatches)
                {
                    output.Write(colours?.Start(LinePart(selected)));
                    output.Write(line[written..bounds[0]]);
                }

                Paint(match, selected ? "ms" : "mc");
                if (onlyMatches)
                {
                    output.Write(lineEnd);
                }

                written = from;
            }
        }

        return written;
    }

    private bool TryStart(ReadOnlySpan<byte> text, long number, long offset, bool selected)
    {
        if (ChecksEncoding && !Utf8.IsValid(text))
        {
            Withheld = true;
            return false;
        }

        if (name is not null)
        {
            WriteName(name, selected ? ':' : '-');
        }

        if (numbers)
        {
            WritePosition(number, "ln", selected);
        }

        if (offsets)
        {
            WritePosition(offset, "bn", selected);
        }

        if (initialTab && !text.IsEmpty && (name is not null || numbers || offsets))
        {
            output.Write('\t');
        }

        return true;
    }

    private void WritePosition(long position, string part, bool selected)
    {
        output.Write(colours?.Start(part));
        output.WriteNumber(position, numberWidth);
        output.Write(colours?.End(part));
        Paint(selected ? ":"u8 : "-"u8, "se");
    }

    private void Paint(string text, string? part) => Paint(ByteString.ToBytes(text), part);

    private void Paint(ReadOnlySpan<byte> text, string? part)
    {
        if (colours is null || part is null)
        {
            output.Write(text);
            return;
        }

        output.Write(colours.Start(part));
        output.Write(text);
        output.Write(colours.End(part));
    }
}
