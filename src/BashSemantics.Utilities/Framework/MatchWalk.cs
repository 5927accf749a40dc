namespace BashSemantics.Utilities.Framework;

/// <summary>The matches that a global substitution replaces, one after another.</summary>
internal struct MatchWalk(RegexMatcher matcher, bool utf8)
{
    private int from, previousEnd = -1;

    public bool TryNext<T>(ReadOnlySpan<T> text, Span<int> groups)
        where T : unmanaged
    {
        while (from <= text.Length && matcher.Match(text, from, groups))
        {
            int end = groups[1];
            int step = groups[0] < end ? 0 : 1;
            if (step > 0 && end < text.Length)
            {
                RegexText.Decode(text, end, utf8, out step);
            }

            // An empty match right after another is none: `s/a*/x/g` makes "baac" into "xbxcx".
            bool counts = end != previousEnd;
            from = end + step;
            previousEnd = end;
            if (counts)
            {
                return true;
            }
        }

        return false;
    }
}
