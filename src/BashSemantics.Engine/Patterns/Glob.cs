using System.Text;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Patterns;

/// <summary>A compiled shell pattern, safe to share between threads. Positions count bytes.</summary>
internal abstract class Glob
{
    private static readonly CharacterSet Special = new("\\*?[]()|!@+^-:.="), NeedsParser = new("\\?[(");

    /// <summary>A backslash quotes the next character, inside brackets too. Any text is a valid pattern.</summary>
    public static Glob Compile(string pattern, GlobOptions options)
    {
        if ((options & (GlobOptions.IgnoreCase | GlobOptions.Pathname)) == 0 && !NeedsParser.IsIn(pattern))
        {
            return GlobOfSegments.FromLiterals(pattern.Split('*'), options);
        }

        bool isBytes = (options & GlobOptions.Bytes) != 0 || !GlobText.IsValidUtf8(pattern);
        return isBytes ? CompileExactly(pattern, options | GlobOptions.Bytes) : new GlobWithByteFallback(pattern, options);
    }

    /// <summary>False if the pattern can only match its own text, less backslashes.</summary>
    /// <param name="isPath">Whether a slash ends any bracket, so that <c>[yes/no]</c> is plain text.</param>
    public static bool HasWildcards(ReadOnlySpan<char> pattern, bool extended, bool isPath = false)
    {
        bool inBracket = false;
        for (int i = 0; i < pattern.Length; i++)
        {
            switch (pattern[i])
            {
                case '*' or '?':
                case ']' when inBracket:
                case '+' or '@' or '!' when extended && pattern[(i + 1)..] is ['(', ..]:
                    return true;
                case '[':
                    inBracket = true;
                    break;
                case '/' when isPath:
                    inBracket = false;
                    break;
                case '\\':
                    i++;
                    break;
            }
        }

        return false;
    }

    /// <summary>Quotes text so that it stands for itself anywhere in a pattern, even inside brackets or a group.</summary>
    public static string Escape(string literal)
    {
        if (!Special.IsIn(literal))
        {
            return literal;
        }

        var pattern = new StringBuilder(literal.Length + 8);
        foreach (char c in literal)
        {
            if (Special.Contains(c))
            {
                pattern.Append('\\');
            }

            pattern.Append(c);
        }

        return pattern.ToString();
    }

    public static string Unescape(string pattern)
    {
        if (!pattern.Contains('\\'))
        {
            return pattern;
        }

        var literal = new StringBuilder(pattern.Length);
        for (int i = 0; i < pattern.Length; i++)
        {
            if (pattern[i] == '\\' && i + 1 < pattern.Length)
            {
                i++;
            }

            literal.Append(pattern[i]);
        }

        return literal.ToString();
    }

    public abstract bool IsMatch(ReadOnlySpan<char> text, CancellationToken cancellation = default);

    /// <summary>The length of the longest or shortest prefix that matches, or -1.</summary>
    public abstract int MatchPrefix(ReadOnlySpan<char> text, bool longest, CancellationToken cancellation = default);

    /// <summary>Where the longest or shortest suffix that matches starts, or -1.</summary>
    public abstract int MatchSuffix(ReadOnlySpan<char> text, bool longest, CancellationToken cancellation = default);

    /// <summary>The leftmost match at or after <paramref name="from"/>, as long as it can be. It may be empty.</summary>
    public abstract bool Find(ReadOnlySpan<char> text, int from, out int start, out int end, CancellationToken cancellation = default);

    private protected static Glob CompileExactly(string pattern, GlobOptions options)
    {
        GlobNode[] nodes = GlobParser.Parse(pattern, options);
        if ((options & GlobOptions.Pathname) != 0 || Array.Exists(nodes, static node => node.Kind >= GlobNodeKind.One))
        {
            return new GlobOfAutomata(nodes, options);
        }

        int trailingBackslashes = pattern.Length - pattern.AsSpan().TrimEnd('\\').Length;
        return GlobOfSegments.FromNodes(nodes, options, endsInBackslash: trailingBackslashes % 2 == 1);
    }
}
