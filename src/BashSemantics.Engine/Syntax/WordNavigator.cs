using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Syntax;

/// <summary>Steps over the quotes and expansions in a word's text. Where one is not closed, its methods return -1.</summary>
internal sealed class WordNavigator(Word word, bool posix = false)
{
    private readonly string text = word.Text;
    private Dictionary<int, int>? commandEnds;
    private int depth;

    /// <summary>Whether some answer so far would be different in POSIX mode.</summary>
    public bool DependsOnPosixMode { get; private set; }

    /// <summary>Asks for the mode, and notes that something depends on it.</summary>
    public bool IsInPosixMode()
    {
        DependsOnPosixMode = true;
        return posix;
    }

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

            if (c == wanted)
            {
                open--;
            }
            else if (c == opener)
            {
                open++;
            }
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

    /// <summary>Null unless commands follow the <c>${</c> that ends at <paramref name="start"/>.</summary>
    public SubstitutionKind? KindOfCommands(int start, int end)
    {
        if (!WordShapes.OpensCommands(text.AsSpan(start..end)))
        {
            return null;
        }

        return text[start] == '|' ? SubstitutionKind.Reply : SubstitutionKind.InShell;
    }

    public int FindClosingBrace(int start, int end, bool inDoubleQuotes)
    {
        if (KindOfCommands(start, end) is { } kind)
        {
            return Embedded(start)?.End ?? FindEndOfCommand(start, kind);
        }

        // In POSIX mode the quote in "${x:-'}" is an ordinary character, but not the one in "${x#'}'}".
        bool posixIgnoresQuotes = inDoubleQuotes && !WordShapes.HasPatternOperator(text.AsSpan(start..end));
        int close = Find('}', start, end, singleQuotes: !(posix && posixIgnoresQuotes));
        DependsOnPosixMode |= posixIgnoresQuotes && text.AsSpan(start..(close < 0 ? end : close)).Contains('\'');
        return close;
    }

    /// <summary><paramref name="start"/> follows <c>$(</c>.</summary>
    public int FindClosingParenthesis(int start, int end)
    {
        if (Embedded(start) is { } known)
        {
            return known.End;
        }

        return start < end && text[start] == '(' ? Find(')', start, end, opener: '(') : FindEndOfCommand(start);
    }

    /// <summary>The command that starts here, if it was parsed with the word.</summary>
    public EmbeddedCommand? Embedded(int start)
    {
        foreach (EmbeddedCommand command in word.Commands)
        {
            if (command.Start == start)
            {
                return command;
            }
        }

        return null;
    }

    /// <summary>Only the grammar can tell. The lines of a <see cref="SyntaxException"/> count from 0.</summary>
    public int FindEndOfCommand(int start, SubstitutionKind kind = SubstitutionKind.Output)
    {
        commandEnds ??= [];
        if (!commandEnds.TryGetValue(start, out int end))
        {
            Parser.ParseSubstitution(text, start, NeutralParserContext.Instance, firstLine: 0, out end, kind);
            commandEnds[start] = end;
        }

        return end;
    }
}
