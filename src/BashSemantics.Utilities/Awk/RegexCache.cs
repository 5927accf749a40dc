namespace BashSemantics.Utilities.Awk;

/// <summary>Compiles each regular expression once, even one that is built from strings.</summary>
internal sealed class RegexCache(Utility awk, Cell ignoreCase)
{
    private const int Capacity = 500;

    private readonly Dictionary<string, RegexMatcher> exact = [], anyCase = [];

    public bool IgnoresCase => ignoreCase.Value.IsTrue;

    public RegexMatcher Get(string pattern)
    {
        Dictionary<string, RegexMatcher> cache = IgnoresCase ? anyCase : exact;
        if (!cache.TryGetValue(pattern, out RegexMatcher? matcher))
        {
            if (cache.Count == Capacity)
            {
                cache.Clear();
            }

            RegexFlags flags = RegexFlags.Extended | RegexFlags.Lenient | RegexFlags.Awk | awk.LocaleFlags
                | (IgnoresCase ? RegexFlags.IgnoreCase : 0);
            cache[pattern] = matcher = PosixRegex.Compile(Translate(pattern), flags).CreateMatcher(awk.Cancellation);
        }

        return matcher;
    }

    /// <summary>The escapes of strings work in expressions too, so <c>\b</c> is a backspace and the edge of a word is <c>\y</c>.</summary>
    private static string Translate(string pattern)
    {
        var result = new StringBuilder();
        for (int at = 0; at < pattern.Length;)
        {
            char c = pattern[at++];
            if (c != '\\' || at == pattern.Length)
            {
                result.Append(c);
            }
            else if (Escapes.Take(pattern, ref at) is char value)
            {
                if (@"\.[]()*+?{}|^$".Contains(value))
                {
                    result.Append('\\').Append(value);
                }
                else
                {
                    result.Append(value);
                }
            }
            else if (pattern[at++] is var next and not 'y')
            {
                result.Append('\\').Append(next);
            }
            else
            {
                result.Append(@"\b");
            }
        }

        return result.ToString();
    }
}
