using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Patterns;

/// <summary>Reads a pattern into nodes. Nothing is an error: what is malformed is literal, or matches nothing.</summary>
internal static class GlobParser
{
    public static GlobNode[] Parse(ReadOnlySpan<char> pattern, GlobOptions options)
    {
        LimitException.ProbeStack();
        var nodes = new List<GlobNode>();
        int position = 0;
        while (position < pattern.Length)
        {
            if ((options & GlobOptions.Extended) == 0 || pattern[position..] is not ['@' or '?' or '*' or '+' or '!', '(', ..])
            {
                nodes.Add(ReadSingle(pattern, ref position, options));
            }
            else if (TryReadGroup(pattern, ref position, options) is { } group)
            {
                nodes.Add(group);
            }
            else
            {
                // From an unclosed group on, the pattern is plain text: `@(a*` matches only itself.
                while (position < pattern.Length)
                {
                    nodes.Add(ReadLiteral(pattern, ref position, options));
                }
            }
        }

        return [.. nodes];
    }

    private static GlobNode ReadSingle(ReadOnlySpan<char> pattern, ref int position, GlobOptions options)
    {
        switch (pattern[position])
        {
            case '*' or '?':
                return new GlobNode(pattern[position++] == '*' ? GlobNodeKind.Star : GlobNodeKind.Any);
            case '[' when GlobBracket.TryParse(pattern, ref position, options) is { } bracket:
                return new GlobNode(GlobNodeKind.Bracket, Bracket: bracket);
            case '\\' when position + 1 < pattern.Length:
                position++;
                break;
        }

        return ReadLiteral(pattern, ref position, options);
    }

    private static GlobNode ReadLiteral(ReadOnlySpan<char> pattern, ref int position, GlobOptions options)
    {
        int character = new GlobText(options).Next(pattern, ref position);
        bool ignoreCase = (options & GlobOptions.IgnoreCase) != 0;
        return new GlobNode(GlobNodeKind.Literal, ignoreCase ? CharacterClasses.ToLower(character) : character);
    }

    private static GlobNode? TryReadGroup(ReadOnlySpan<char> pattern, ref int position, GlobOptions options)
    {
        var ranges = new List<Range>();
        int end = position + 1;
        do
        {
            int start = end + 1;
            end = FindEndOfAlternative(pattern, start, options);
            if (end >= pattern.Length)
            {
                return null;
            }

            ranges.Add(start..end);
        }
        while (pattern[end] == '|');

        var alternatives = new GlobNode[ranges.Count][];
        for (int i = 0; i < alternatives.Length; i++)
        {
            alternatives[i] = Parse(pattern[ranges[i]], options);
        }

        GlobNodeKind kind = pattern[position] switch
        {
            '@' => GlobNodeKind.One,
            '?' => GlobNodeKind.Optional,
            '*' => GlobNodeKind.ZeroOrMore,
            '+' => GlobNodeKind.OneOrMore,
            _ => GlobNodeKind.Not,
        };
        position = end + 1;
        return new GlobNode(kind, Alternatives: alternatives);
    }

    private static int FindEndOfAlternative(ReadOnlySpan<char> pattern, int position, GlobOptions options)
    {
        int depth = 0;
        while (position < pattern.Length && (depth > 0 || pattern[position] is not ('|' or ')')))
        {
            char c = pattern[position];
            if (c != '[')
            {
                depth += c switch { '(' => 1, ')' => -1, _ => 0 };
                LimitException.CheckDepth(depth, "groups in a pattern");
                position += c == '\\' ? 2 : 1;
            }
            else if (GlobBracket.TryParse(pattern, ref position, options) is null)
            {
                return pattern.Length;
            }
        }

        return position;
    }
}
