namespace BashSemantics.Utilities.Bc;

internal sealed class BcSyntaxException(string message) : Exception(message);

/// <summary>Tokens as their text. A string keeps its opening quote, and the end is empty. A line is read only when it is needed.</summary>
internal sealed class BcLexer(Input input)
{
    private string line = "";
    private string? next;
    private int at;

    public int LineNumber { get; private set; }

    public string Next => next ??= Scan();

    public bool AtName => Next is [>= 'a' and <= 'z', ..] and not
        ("auto" or "break" or "continue" or "define" or "else" or "for" or "halt" or "if" or "print" or "quit" or "return" or "while");

    public static BcSyntaxException Error() => new("syntax error");

    public string Take()
    {
        string token = Next;
        next = null;
        return token;
    }

    public bool Take(string token)
    {
        bool found = Next == token;
        if (found)
        {
            next = null;
        }

        return found;
    }

    public void Expect(string token)
    {
        if (!Take(token))
        {
            throw Error();
        }
    }

    public string TakeName() => AtName ? Take() : throw Error();

    public void SkipNewlines()
    {
        while (Take("\n"))
        {
        }
    }

    public void DropLine()
    {
        next = null;
        at = line.Length;
    }

    private bool HasMore()
    {
        if (at == line.Length && input.ReadLine() is { } text)
        {
            at = 0;
            for (LineNumber++; text.EndsWith('\\') && input.ReadLine() is { } more; LineNumber++)
            {
                text = text[..^1] + more;
            }

            line = text + "\n";
        }

        return at < line.Length;
    }

    private string TakeUntil(string end)
    {
        var text = new StringBuilder();
        while (HasMore())
        {
            int found = line.IndexOf(end, at, StringComparison.Ordinal);
            text.Append(line, at, (found < 0 ? line.Length : found) - at);
            at = found < 0 ? line.Length : found + end.Length;
            if (found >= 0)
            {
                return text.ToString();
            }
        }

        throw Error();
    }

    private string Scan()
    {
        while (HasMore())
        {
            int start = at++;
            switch (line.AsSpan(start))
            {
                case [' ' or '\t' or '\r', ..]:
                    continue;
                case ['#', ..]:
                    at = line.Length - 1;
                    continue;
                case ['/', '*', ..]:
                    at++;
                    TakeUntil("*/");
                    continue;
                case ['"', ..]:
                    return '"' + TakeUntil("\"");
                case [>= 'a' and <= 'z', ..]:
                    SkipWhile(c => c is (>= 'a' and <= 'z') or (>= '0' and <= '9') or '_');
                    break;
                case [(>= '0' and <= '9') or (>= 'A' and <= 'Z') or '.', ..]:
                    SkipWhile(c => c is (>= '0' and <= '9') or (>= 'A' and <= 'Z') || (c == '.' && line.IndexOf('.', start) == at));
                    break;
                case ['+' or '-' or '*' or '/' or '%' or '^' or '=' or '!' or '<' or '>', '=', ..]:
                case ['+' or '-' or '&' or '|', var second, ..] when second == line[start]:
                    at++;
                    break;
            }

            return line[start..at];
        }

        return "";
    }

    private void SkipWhile(Predicate<char> belongs)
    {
        while (belongs(line[at]))
        {
            at++;
        }
    }
}
