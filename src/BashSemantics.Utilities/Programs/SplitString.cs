namespace BashSemantics.Utilities.Programs;

/// <summary>The words of <c>env -S</c>, with their quotes, escapes, comments and <c>${NAME}</c>.</summary>
internal sealed class SplitString(Utility env, string text)
{
    private readonly List<string> words = [];
    private StringBuilder? word;
    private char? quote;
    private int at;

    private StringBuilder Word => word ??= new StringBuilder();

    public List<string> Split()
    {
        while (at < text.Length)
        {
            char c = text[at++];
            if (c == quote || (quote is null && c is '"' or '\''))
            {
                quote = quote is null ? c : null;
                word = Word;
            }
            else if (c == '\\' && (quote != '\'' || text.AsSpan(at) is ['\\' or '\'', ..]))
            {
                TakeEscape();
            }
            else if (c == '$' && quote != '\'')
            {
                TakeVariable();
            }
            else if (quote is null && c is ' ' or (>= '\t' and <= '\r'))
            {
                EndWord();
            }
            else if (c == '#' && word is null)
            {
                break;
            }
            else
            {
                Word.Append(c);
            }
        }

        EndWord();
        return quote is null ? words : throw new UtilityException("no terminating quote in -S string");
    }

    private void EndWord()
    {
        if (word is not null)
        {
            words.Add(word.ToString());
            word = null;
        }
    }

    private void TakeEscape()
    {
        char letter = at < text.Length ? text[at++] : throw new UtilityException("invalid backslash at end of string in -S");
        switch (letter)
        {
            case '_' when quote is null:
                EndWord();
                break;
            case 'c':
                at = quote is null ? text.Length : throw new UtilityException("'\\c' must not appear in double-quoted -S string");
                break;
            default:
                Word.Append(letter switch
                {
                    '_' => ' ',
                    '"' or '#' or '$' or '\'' or '\\' => letter,
                    'f' or 'n' or 'r' or 't' or 'v' => Escapes.Control(letter),
                    _ => throw new UtilityException($"invalid sequence '\\{letter}' in -S"),
                });
                break;
        }
    }

    private void TakeVariable()
    {
        int end = text.IndexOf('}', at);
        if (end < 0 || text[at] != '{' || !Identifiers.IsValid(text.AsSpan((at + 1)..end)))
        {
            throw new UtilityException($"only ${{VARNAME}} expansion is supported, error at: {text[(at - 1)..]}");
        }

        if (env.Variable(text[(at + 1)..end]) is { } value)
        {
            Word.Append(value);
        }

        at = end + 1;
    }
}
