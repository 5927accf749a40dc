using System.Text;
using BashSemantics.Engine.Execution;
using BashSemantics.Engine.Expansion;
using BashSemantics.Engine.State;
using BashSemantics.Engine.Syntax;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Builtins;

/// <summary>The list of <c>compgen -W</c>: split at unquoted <c>IFS</c> characters, then expanded as words are, but not globbed.</summary>
internal static class CompletionWords
{
    public static IEnumerable<string> Matching(Shell shell, string list, string word)
    {
        WordPlan[] words = WordCompiler.Arguments([.. Split(list, shell.Value("IFS") ?? " \t\n")]);
        ArraySegment<string> fields = default;
        shell.WithoutGlobbing(() => fields = new WordList(words).Expand(shell));
        string start = Quoting.RemoveQuotes(word);
        return fields.Where(field => field.StartsWith(start, StringComparison.Ordinal));
    }

    private static List<Word> Split(string list, string separators)
    {
        List<Word> words = [];
        for (int start = 0, end = 0; start < list.Length; start = ++end)
        {
            while (end < list.Length && !separators.Contains(list[end], StringComparison.Ordinal))
            {
                end = Skip(list, end, inDoubleQuotes: false);
            }

            if (end > start)
            {
                words.Add(new Word(list[start..Math.Min(end, list.Length)]));
            }
        }

        return words;
    }

    /// <summary>The position after the character, quotation or substitution that starts here.</summary>
    public static int Skip(string text, int start, bool inDoubleQuotes) => text.AsSpan(start) switch
    {
        ['\\', ..] => start + 2,
        ['\'', ..] when !inDoubleQuotes => text.IndexOf('\'', start + 1) is > 0 and int close ? close + 1 : text.Length,
        [('"' or '`') and char quote, ..] => SkipTo(quote, text, start + 1),
        ['$', '(', ..] => SkipTo(')', text, start + 2),
        ['$', '{', ..] => SkipTo('}', text, start + 2),
        _ => start + 1,
    };

    private static int SkipTo(char closer, string text, int position)
    {
        LimitException.ProbeStack();
        while (position < text.Length && text[position] != closer)
        {
            position = closer == ')' && text[position] == '(' ? SkipTo(')', text, position + 1) : Skip(text, position, closer == '"');
        }

        return position + 1;
    }
}
