namespace BashSemantics.Utilities.Filters;

/// <summary>A word of a paragraph, and the space after it.</summary>
internal sealed record ParagraphWord(string Text, int Space, bool EndsSentence)
{
    public static bool EndsWithStop(string text) => text.TrimEnd(')', ']', '\'', '"') is [.., '.' or '?' or '!'];
}

/// <summary>Breaks a paragraph so that its lines, but for the last, stray least from the goal: by the sum of the squares.</summary>
internal sealed class LineBreaker(int width, int goal)
{
    /// <summary>For each word, the index at which a line that starts with it ends.</summary>
    public int[] Break(List<ParagraphWord> words, int firstIndent, int indent)
    {
        int[] ends = new int[words.Count];
        long[] leastFrom = new long[words.Count + 1];
        for (int start = words.Count - 1; start >= 0; start--)
        {
            leastFrom[start] = long.MaxValue;
            foreach ((int end, int length) in LinesFrom(words, start, start == 0 ? firstIndent : indent))
            {
                long stray = end == words.Count ? 0 : goal - length;
                if ((stray * stray) + leastFrom[end] <= leastFrom[start])
                {
                    leastFrom[start] = (stray * stray) + leastFrom[end];
                    ends[start] = end;
                }
            }
        }

        return ends;
    }

    /// <summary>Each line that fits. The first word always does.</summary>
    private IEnumerable<(int End, int Length)> LinesFrom(List<ParagraphWord> words, int start, int indent)
    {
        int length = indent + words[start].Text.Length;
        yield return (start + 1, length);
        for (int next = start + 1; next < words.Count; next++)
        {
            length += words[next - 1].Space + words[next].Text.Length;
            if (length >= width)
            {
                yield break;
            }

            yield return (next + 1, length);
        }
    }
}
