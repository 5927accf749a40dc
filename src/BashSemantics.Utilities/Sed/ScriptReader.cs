namespace BashSemantics.Utilities.Sed;

/// <summary>One <c>-e</c>, or with <paramref name="FileName"/> one <c>-f</c>.</summary>
internal sealed record ScriptPart(string Text, string? FileName);

/// <summary>The characters of a script, whose parts are joined by newlines, and its kinds of token.</summary>
internal sealed class ScriptReader(List<ScriptPart> parts)
{
    public const int End = -1;

    private readonly string text = string.Join('\n', parts.ConvertAll(part => part.Text));
    private int position;

    public int Next => position < text.Length ? text[position] : End;

    public int Take() => position < text.Length ? text[position++] : End;

    public bool Take(char wanted) => Next == wanted && Take() == wanted;

    public long? TakeNumber() => Numbers.Take(text, ref position);

    public void Skip(string characters = " \t\r")
    {
        while (Next != End && characters.Contains((char)Next))
        {
            position++;
        }
    }

    /// <summary>After any blanks, all up to one of the characters.</summary>
    public string TakeUntil(string stops)
    {
        Skip();
        int start = position;
        while (Next != End && !stops.Contains((char)Next))
        {
            position++;
        }

        return text[start..position];
    }

    /// <summary>The text of <c>a</c>, <c>i</c> or <c>c</c>, with its final newline.</summary>
    public string TakeText()
    {
        Skip();
        if (Next == End)
        {
            throw Error(@"expected \ after `a', `c' or `i'");
        }

        if (Take('\\') && !Take('\n') && Next == End)
        {
            return "";
        }

        var result = new StringBuilder();
        for (int c = Take(); c is not (End or '\n'); c = Take())
        {
            if (c == '\\')
            {
                c = TakeEscape(text, ref position) ?? Take();
            }

            result.Append((char)c, c == End ? 0 : 1);
        }

        return result.Append('\n').ToString();
    }

    /// <summary>All up to the delimiter, which a backslash makes plain, as brackets do in a pattern. Null if it never comes.</summary>
    public string? TakeDelimited(int delimiter, bool isPattern)
    {
        var result = new StringBuilder();
        while (Next is not (End or '\n'))
        {
            int start = position;
            int c = Take();
            if (c == delimiter)
            {
                return result.ToString();
            }

            if (c == '\\' && Take() is var quoted && (quoted == '\n' || (quoted == delimiter && (isPattern || quoted != '&'))))
            {
                start++;
            }
            else if (c == '[' && isPattern)
            {
                SkipBracket();
            }

            result.Append(text, start, position - start);
        }

        return null;
    }

    /// <summary>
    /// Takes what follows a backslash if it spells one character: <c>\t</c>, <c>\x41</c>, <c>\d65</c>, <c>\o101</c> or <c>\cA</c>.
    /// </summary>
    public static char? TakeEscape(string text, ref int position)
    {
        int after = position + 1;
        char? value = position == text.Length ? null : text[position] switch
        {
            'x' => Escapes.TakeDigits(text, ref after, 16, 2),
            'd' => Escapes.TakeDigits(text, ref after, 10, 3),
            'o' => Escapes.TakeDigits(text, ref after, 8, 3),
            'c' when after < text.Length => (char)(ByteOrder.ToUpper((byte)text[after++]) ^ 0x40),
            'b' => null,
            var letter => Escapes.Control(letter),
        };
        if (value is not null)
        {
            position = after;
        }

        return value;
    }

    public UtilityException Error(string message, bool positioned = true)
    {
        int offset = position;
        int index = 0;
        while (offset > parts[index].Text.Length + 1)
        {
            offset -= parts[index++].Text.Length + 1;
        }

        offset = positioned ? Math.Min(offset, parts[index].Text.Length) : 0;
        return new UtilityException(parts[index].FileName is { } file
            ? $"file {file} line {parts[index].Text.AsSpan(0, offset).Count('\n') + 1}: {message}"
            : $"-e expression #{parts.Take(index + 1).Count(part => part.FileName is null)}, char {offset}: {message}");
    }

    private void SkipBracket()
    {
        Take('^');
        Take(']');
        while (Next is not (End or '\n') && !Take(']'))
        {
            if (Take() == '[' && Next is ':' or '.' or '='
                && text.IndexOf((char)Next + "]", position + 1, StringComparison.Ordinal) is > 0 and int close)
            {
                position = close + 2;
            }
        }
    }
}
