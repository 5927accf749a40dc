using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Syntax;

/// <summary>Steps over the quotes and expansions in a word's text. Where one is not closed, its methods return -1.</summary>
internal sealed class WordNavigator(Word word, IParserContext context, int line)
{
    private readonly string text = word.Text;
    private List<EmbeddedCommand>? parsedHere;
    private int depth;

    /// <summary>The first <paramref name="wanted"/> outside quotes, expansions and pairs begun by <paramref name="opener"/>.</summary>
    public int Find(char wanted, int position, int end, char opener = '\0', bool singleQuotes = true)
    {
        LimitException.CheckDepth(++depth, "expansions in a word");
        LimitException.ProbeStack();
        for (int open = 0; position >= 0 && position < end;)
        {
            char c = text[position];
            if (c == wanted && open == 0)
            {
                break;
            }

            open -= c == wanted ? 1 : 0;
            open += c == opener ? 1 : 0;
            LimitException.CheckDepth(opener == '[' ? open : 0, "subscripts");
            position = c == '\'' && !singleQuotes ? position + 1 : Skip(position, end, inDoubleQuotes: wanted == '"');
        }

        depth--;
        return position < end ? position : -1;
    }

    /// <summary>The position after the character, escape, quoted text or expansion that starts here.</summary>
    public int Skip(int position, int end, bool inDoubleQuotes = false)
    {
        char next = position + 1 < end ? text[position + 1] : '\0';
        int last = text[position] switch
        {
            '\\' => Math.Min(position + 1, end - 1),
            '\'' => text.IndexOf('\'', position + 1, end - position - 1),
            '"' => Find('"', position + 1, end, singleQuotes: false),
            '`' => FindUnescaped('`', position + 1, end),
            '$' when next == '\'' && !inDoubleQuotes => FindUnescaped('\'', position + 2, end),
            '$' when next == '$' => position + 1,
            '$' when next == '{' => FindClosingBrace(position + 2, end, inDoubleQuotes),
            '$' when next == '(' => FindClosingParenthesis(position + 2, end),
            '<' or '>' when next == '(' && Embedded(position + 2) is { } process => process.End,
            _ => position,
        };
        return last < 0 ? -1 : last + 1;
    }

    public int FindUnescaped(char wanted, int position, int end)
    {
        while (position < end && text[position] != wanted)
        {
            position += text[position] == '\\' ? 2 : 1;
        }

        return position < end ? position : -1;
    }

    public int FindClosingBrace(int start, int end, bool inDoubleQuotes)
    {
        // In POSIX mode the quote in "${x:-'}" is an ordinary character, but not the one in "${x#'}'}".
        int afterName = start + Math.Max(1, Identifiers.Length(text.AsSpan(start, end - start)));
        bool takesPattern = afterName < end && text[afterName] is '#' or '%' or '/' or '^' or ',';
        return Find('}', start, end, singleQuotes: !inDoubleQuotes || !context.Posix || takesPattern);
    }

    /// <summary><paramref name="start"/> follows <c>$(</c>.</summary>
    public int FindClosingParenthesis(int start, int end)
    {
        if (Embedded(start) is { } known)
        {
            return known.End;
        }

        return start < end && text[start] == '(' ? Find(')', start, end, opener: '(') : ParseCommand(start).End;
    }

    /// <summary>The command that starts here, if it has been parsed.</summary>
    public EmbeddedCommand? Embedded(int start) => Search(word.Commands, start) ?? Search(parsedHere, start);

    public EmbeddedCommand ParseCommand(int start)
    {
        Command command = Parser.ParseSubstitution(text, start, context, line, out int end);
        (parsedHere ??= []).Add(new EmbeddedCommand(start, end, command));
        return parsedHere[^1];
    }

    private static EmbeddedCommand? Search(IReadOnlyList<EmbeddedCommand>? commands, int start)
    {
        for (int i = 0; i < commands?.Count; i++)
        {
            if (commands[i].Start == start)
            {
                return commands[i];
            }
        }

        return null;
    }
}
