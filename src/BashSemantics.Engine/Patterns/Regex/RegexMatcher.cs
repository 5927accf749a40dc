namespace BashSemantics.Engine.Patterns;

/// <summary>
/// Runs an expression with the cheapest means that answers the question, and keeps its working memory between calls, so it
/// belongs to one thread. A subject is a span of bytes, or of chars that each hold a byte.
/// </summary>
internal sealed class RegexMatcher(RegexProgram program)
{
    /// <summary>An automaton repays the cost of building it only after about this much text.</summary>
    private const int BytesBeforeAutomaton = 2048;

    /// <summary>A literal found on this many lines in a row filters nothing.</summary>
    private const int MostHitsInARow = 64;

    private readonly RegexBacktracker backtracker = new(program);
    private readonly RegexLiteral? literal = program.Literal;
    private RegexAutomaton? automaton;
    private long bytesSeen;
    private int literalHitsInARow;

    public CancellationToken Cancellation { get; set; }

    public int GroupCount => program.GroupCount;

    /// <summary>
    /// Finds the first match that starts at or after <paramref name="from"/>; anchors still see the whole text.
    /// <paramref name="groups"/> gets as many start and end pairs as fit, from group 0 on, with -1 for a group that took no part.
    /// </summary>
    public bool Match<T>(ReadOnlySpan<T> text, int from, Span<int> groups)
        where T : unmanaged
    {
        if (literal is not null && !program.IsAnchored)
        {
            int found = literal.FindIn(text[from..]);
            if (found < 0)
            {
                return false;
            }

            if (literal.IsPrefix)
            {
                from += found;
            }

            if (literal.IsWhole && groups.Length == 2)
            {
                (groups[0], groups[1]) = (from, from + literal.Length);
                return true;
            }
        }

        return backtracker.Search(text, from, groups, Cancellation);
    }

    public bool IsMatch<T>(ReadOnlySpan<T> text)
        where T : unmanaged
    {
        if (literal is not null && !program.IsAnchored)
        {
            bool found = literal.FindIn(text) >= 0;
            if (!found || literal.IsWhole)
            {
                return found;
            }
        }

        return Scan(text);
    }

    /// <summary>
    /// For <see cref="RegexFlags.Lines"/>: an index within, or at the end of, the first line that matches, or -1. The last line
    /// comes without its newline.
    /// </summary>
    public int FindLine(ReadOnlySpan<byte> lines)
    {
        if (literal is { IsWhole: true })
        {
            return literal.FindIn(lines);
        }

        for (int start = 0; start <= lines.Length;)
        {
            if ((literal is null || literalHitsInARow > MostHitsInARow) && AutomatonFor(lines.Length) is { } fast)
            {
                int matchEnd = fast.FindEnd(lines[start..], Cancellation);
                if (matchEnd < 0)
                {
                    literalHitsInARow = 0;
                }

                return matchEnd < 0 ? -1 : start + matchEnd;
            }

            int hit = literal?.FindIn(lines[start..]) ?? 0;
            if (hit < 0)
            {
                break;
            }

            int skipped = lines.Slice(start, hit).LastIndexOf((byte)'\n') + 1;
            literalHitsInARow = skipped == 0 ? literalHitsInARow + 1 : 0;
            start += skipped;
            int length = lines[start..].IndexOf((byte)'\n');
            ReadOnlySpan<byte> line = length < 0 ? lines[start..] : lines.Slice(start, length);
            if (Scan(line))
            {
                return start;
            }

            start += line.Length + 1;
        }

        return -1;
    }

    private bool Scan<T>(ReadOnlySpan<T> text)
        where T : unmanaged =>
        AutomatonFor(text.Length) is { } fast ? fast.FindEnd(text, Cancellation) >= 0 : backtracker.Search(text, 0, [], Cancellation);

    private RegexAutomaton? AutomatonFor(int length)
    {
        if (automaton is null && !program.HasBackReferences)
        {
            bytesSeen += length + 1;
            automaton = bytesSeen > BytesBeforeAutomaton ? new RegexAutomaton(program) : null;
        }

        return automaton;
    }
}
