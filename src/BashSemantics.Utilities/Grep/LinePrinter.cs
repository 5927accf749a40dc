using System.Text.Unicode;

namespace BashSemantics.Utilities.Grep;

/// <summary>How grep's lines look: prefixes, separators between groups, colours, and only the matches under <c>-o</c>.</summary>
internal sealed class LinePrinter(Utility grep, ILineMatcher matcher, byte lineEnd)
{
    private const string MatchColour = "01;31", NameColour = "35", NumberColour = "32", SeparatorColour = "36";

    private readonly Output output = grep.Out;
    private readonly bool numbers = grep.Options.Has("n"), offsets = grep.Options.Has("b"), onlyMatches = grep.Options.Has("o");
    private readonly bool invert = grep.Options.Has("v"), nulAfterName = grep.Options.Has("Z");
    private readonly bool colours = grep.Options.Has("color")
        && (grep.Options.Choice("color", "always", "never", "auto") ?? "auto") is var when
        && (when == "always" || (when == "auto" && grep.Files.Descriptors[1] is { IsTerminal: true }));

    private readonly bool hasContext = grep.Options.HasAny("A", "B", "C", "#");
    private readonly string? groupSeparator = grep.Options.Has("no-group-separator") ? null : grep.Options.Value("group-separator") ?? "--";

    private string? name;
    private long nextOffset;
    private bool wroteAny;

    public bool ChecksEncoding { get; init; }

    /// <summary>Whether a selected line of this file was kept back because it is not text.</summary>
    public bool Withheld { get; set; }

    public void StartFile(string? shownName)
    {
        name = shownName;
        nextOffset = -1;
        Withheld = false;
    }

    public void WriteName(string text, char after)
    {
        Paint(text, NameColour);
        Paint(nulAfterName ? "\0" : after.ToString(), nulAfterName || after == '\n' ? null : SeparatorColour);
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
        bool plain = name is null && !(numbers || offsets || onlyMatches || colours || hasContext)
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
            Paint(groupSeparator, SeparatorColour);
            output.Write('\n');
        }

        wroteAny = true;
        nextOffset = offset + line.Length + 1;
        if (!onlyMatches && !TryStart(line, number, offset, selected))
        {
            return;
        }

        int written = (onlyMatches || colours) && selected != invert ? WriteMatches(line, number, offset, selected) : 0;
        if (!onlyMatches)
        {
            output.WriteLine(line[written..], lineEnd);
        }
    }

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
                    output.Write(line[written..bounds[0]]);
                }

                SetColour(MatchColour);
                output.Write(match);
                SetColour("");
                output.Write(onlyMatches ? [lineEnd] : default(ReadOnlySpan<byte>));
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
            WritePosition(number, selected);
        }

        if (offsets)
        {
            WritePosition(offset, selected);
        }

        return true;
    }

    private void WritePosition(long position, bool selected)
    {
        Paint(position.Text(), NumberColour);
        Paint(selected ? ":" : "-", SeparatorColour);
    }

    private void Paint(string text, string? colour)
    {
        SetColour(colour);
        output.Write(text);
        SetColour(colour is null ? null : "");
    }

    private void SetColour(string? colour)
    {
        if (colours && colour is not null)
        {
            output.Write($"\e[{colour}m\e[K");
        }
    }
}
