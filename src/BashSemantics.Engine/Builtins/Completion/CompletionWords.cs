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
        bool noGlob = shell.Is(SetOptions.NoGlob);
        shell.SetFlag(SetOptions.NoGlob, true);
        try
        {
            WordPlan[] words = WordCompiler.Arguments(shell, [.. Split(list, shell.Value("IFS") ?? " \t\n")]);
            string start = Unquote(word);
            return [.. WordPlan.Expand(shell, words).Where(field => field.StartsWith(start, StringComparison.Ordinal))];
        }
        finally
        {
            shell.SetFlag(SetOptions.NoGlob, noGlob);
        }
    }

    /// <summary>The text of a word that is still being typed, so its last quote may be open.</summary>
    public static string Unquote(string word)
    {
        var text = new StringBuilder();
        char quote = '\0';
        for (int i = 0; i < word.Length; i++)
        {
            if (word[i] == '\\' && quote != '\'' && i + 1 < word.Length && (quote == '\0' || word[i + 1] is '$' or '`' or '"' or '\\'))
            {
                text.Append(word[++i]);
            }
            else if (word[i] == quote || (quote == '\0' && word[i] is '"' or '\''))
            {
                quote = quote == '\0' ? word[i] : '\0';
            }
            else
            {
                text.Append(word[i]);
            }
        }

        return text.ToString();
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
    private static int Skip(string text, int start, bool inDoubleQuotes) => text.AsSpan(start) switch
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
