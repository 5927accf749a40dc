namespace BashSemantics.Utilities.Filters;

/// <summary>A word of a paragraph, and the space after it.</summary>
internal sealed record ParagraphWord(string Text, int Space, bool EndsSentence)
{
    public static bool EndsWithStop(string text) => text.TrimEnd(')', ']', '\'', '"') is [.., '.' or '?' or '!'];
}

/// <summary>Breaks a paragraph into the lines that cost least in all: near the goal, even, and ending where sentences do.</summary>
internal sealed class LineBreaker(int width, int goal)
{
    private const long PerLine = 4900, AfterSentence = -2500, AfterAbbreviation = 360_000, AtPunctuation = -1600;
    private const long LoneLastWord = 40_000, LoneFirstWord = 22_500;

    /// <summary>For each word, the index at which a line that starts with it ends.</summary>
    public int[] Break(List<ParagraphWord> words, int firstIndent, int indent)
    {
        int[] ends = new int[words.Count], lengths = new int[words.Count];
        long[] costs = new long[words.Count + 1];
        for (int start = words.Count - 1; start >= 0; start--)
        {
            costs[start] = long.MaxValue;
            int length = (start == 0 ? firstIndent : indent) + words[start].Text.Length;
            for (int end = start + 1; ; end++)
            {
                long cost = costs[end];
                if (end < words.Count)
                {
                    cost += Square(goal - length) + (ends[end] < words.Count ? Square(length - lengths[end]) / 2 : 0);
                }

                if (cost < costs[start])
                {
                    (costs[start], ends[start], lengths[start]) = (cost, end, length);
                }

                if (end == words.Count || (length += words[end - 1].Space + words[end].Text.Length) >= width)
                {
                    break;
                }
            }

            costs[start] += CostOfBreakBefore(words, start);
        }

        return ends;
    }

    private static long Square(long columns) => 100 * columns * columns;

    private static long CostOfBreakBefore(List<ParagraphWord> words, int index)
    {
        long cost = index == 0 ? 0 : words[index - 1] switch
        {
            { EndsSentence: true } => AfterSentence,
            var word when ParagraphWord.EndsWithStop(word.Text) => AfterAbbreviation,
            { Text: [.., > ' ' and < '\x7F' and var last] } when !char.IsAsciiLetterOrDigit(last) => AtPunctuation,
            var word when index > 1 && words[index - 2].EndsSentence => LoneLastWord / (word.Text.Length + 2),
            _ => 0,
        };
        return PerLine + cost + words[index] switch
        {
            { Text: ['(' or '[' or '\'' or '`' or '"', ..] } => AtPunctuation,
            var word when word.EndsSentence || index == words.Count - 1 => LoneFirstWord / (word.Text.Length + 2),
            _ => 0,
        };
    }
}
