namespace BashSemantics.Engine.Builtins;

/// <summary>A command line that is being completed, as the <c>COMP_</c> variables and a completer's arguments describe it.</summary>
/// <param name="Point">Where the cursor is, in bytes.</param>
/// <param name="Current">The index in <paramref name="Words"/> of the word that the cursor is in.</param>
/// <param name="Word">What a completion replaces: the text before the cursor, back to the last word break.</param>
internal sealed record CompletionLine(string Text, int Point, string[] Words, int Current, string Command, string Word)
{
    public string Previous => Current > 0 ? Words[Current - 1] : "";

    /// <summary>What <c>compgen</c> tells a completer, having no line.</summary>
    public static CompletionLine OfWord(string word) => new("", 0, [], -1, "compgen", word);

    /// <summary>A run of word breaks is a word of its own: <c>--file=a</c> is three.</summary>
    /// <param name="breaks"><c>COMP_WORDBREAKS</c></param>
    public static CompletionLine Parse(string text, int point, string breaks)
    {
        List<(int Start, int End)> spans = Split(text, breaks);
        int current = spans.FindIndex(span => span.End >= point);
        if (current < 0 || spans[current].Start > point)
        {
            current = spans.Count(span => span.End < point);
            spans.Insert(current, (point, point));
        }

        string[] words = [.. spans.Select(span => text[span.Start..span.End])];
        return new CompletionLine(text, point, words, current, words[0], WordBefore(text, point, spans[current].Start, breaks));
    }

    private static bool IsBlank(char letter) => letter is ' ' or '\t' or '\n';

    private static bool IsBreak(char letter, string breaks) =>
        letter is not ('"' or '\'') && !IsBlank(letter) && breaks.Contains(letter, StringComparison.Ordinal);

    private static string WordBefore(string text, int point, int start, string breaks)
    {
        if (start < point && IsBreak(text[start], breaks))
        {
            start = point;
        }

        // A host's name keeps its @.
        return start > 0 && text[start - 1] == '@' ? text[(start - 1)..point] : text[start..point];
    }

    private static List<(int Start, int End)> Split(string text, string breaks)
    {
        List<(int Start, int End)> spans = [];
        for (int start = 0, end; start < text.Length; start = end)
        {
            end = start + 1;
            if (IsBlank(text[start]))
            {
                continue;
            }

            if (IsBreak(text[start], breaks))
            {
                while (end < text.Length && IsBreak(text[end], breaks))
                {
                    end++;
                }
            }
            else
            {
                end = start;
                while (end < text.Length && !IsBlank(text[end]) && !IsBreak(text[end], breaks))
                {
                    end = Math.Min(text.Length, CompletionWords.Skip(text, end, inDoubleQuotes: false));
                }
            }

            spans.Add((start, end));
        }

        return spans;
    }
}
