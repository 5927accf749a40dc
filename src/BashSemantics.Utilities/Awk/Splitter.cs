namespace BashSemantics.Utilities.Awk;

/// <summary>Finds fields one at a time, by one value of <c>FS</c>.</summary>
internal sealed class Splitter : IFieldFinder
{
    private readonly RegexMatcher? matcher;
    private readonly char single;
    private readonly bool byCharacter, atNewlines, utf8;

    public Splitter(RegexMatcher matcher) => this.matcher = matcher;

    /// <summary>When blank lines separate the records, a newline separates fields too.</summary>
    public Splitter(Runtime runtime, string separator, bool atNewlines)
    {
        this.atNewlines = atNewlines;
        byCharacter = separator == "";
        utf8 = runtime.Awk.Utf8;
        single = separator.Length == 1 ? separator[0] : '\0';
        matcher = separator.Length > 1 ? runtime.Regexes.Get(separator) : null;
    }

    public bool TryNext(string text, int index, ref int position, out int start, out int end)
    {
        start = end = position;
        if (single == ' ')
        {
            int at = position;
            while (at < text.Length && IsBlank(text[at]))
            {
                at++;
            }

            start = at;
            while (at < text.Length && !IsBlank(text[at]))
            {
                at++;
            }

            position = end = at;
            return at > start;
        }

        if (text.Length == 0 || position > text.Length - (byCharacter ? 1 : 0))
        {
            return false;
        }

        (end, position) = FindSeparator(text, position);
        return true;
    }

    /// <summary>The next match that is not empty.</summary>
    public static bool TryFind<T>(RegexMatcher matcher, ReadOnlySpan<T> text, int from, Span<int> bounds)
        where T : unmanaged
    {
        for (; from < text.Length && matcher.Match(text, from, bounds); from = bounds[0] + 1)
        {
            if (bounds[1] > bounds[0])
            {
                return true;
            }
        }

        return false;
    }

    private static bool IsBlank(char c) => c <= ' ' && c is ' ' or '\t' or '\n';

    private (int Start, int End) FindSeparator(string text, int from)
    {
        ReadOnlySpan<char> rest = text.AsSpan(from);
        if (byCharacter)
        {
            from += utf8 ? ByteString.Width(rest) : 1;
            return (from, from);
        }

        if (matcher is not null)
        {
            Span<int> bounds = [0, 0];
            return TryFind<char>(matcher, text, from, bounds) ? (bounds[0], bounds[1]) : (text.Length, text.Length + 1);
        }

        int length = atNewlines ? rest.IndexOfAny(single, '\n') : rest.IndexOf(single);
        from += length < 0 ? rest.Length : length;
        return (from, from + 1);
    }
}
