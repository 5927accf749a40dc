namespace BashSemantics.Utilities.Programs;

/// <summary>Splits a line into words as <c>xargs</c> does: at blanks, with quotes and backslashes but no expansions.</summary>
internal static class QuotedWords
{
    /// <summary>The next word, or null if only blanks are left.</summary>
    public static string? Take(string line, ref int at, bool splitsAtBlanks)
    {
        at = line.Length - line.AsSpan(at).TrimStart(" \t\r\f\v").Length;
        StringBuilder? word = at == line.Length ? null : new StringBuilder();
        while (at < line.Length && !(splitsAtBlanks && line[at] is ' ' or '\t'))
        {
            char c = line[at++];
            if (c is '"' or '\'')
            {
                int end = line.IndexOf(c, at);
                if (end < 0)
                {
                    throw new UtilityException($"unmatched {(c == '"' ? "double" : "single")} quote");
                }

                word!.Append(line[at..end]);
                at = end + 1;
            }
            else
            {
                word!.Append(c == '\\' && at < line.Length ? line[at++] : c);
            }
        }

        return word?.ToString();
    }
}
