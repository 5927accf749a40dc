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
            result.Append(c != '\\' || at == pattern.Length ? $"{c}"
                : Escapes.Take(pattern, ref at) is char value ? (@"\.[]()*+?{}|^$".Contains(value) ? $"\\{value}" : $"{value}")
                : pattern[at++] is var next and not 'y' ? $"\\{next}"
                : @"\b");
        }

        return result.ToString();
    }
}
