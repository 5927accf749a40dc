namespace BashSemantics.Utilities.Time;

/// <summary>The words, numbers and marks of a date, in lower case and without its comments in parentheses.</summary>
internal sealed class DateTokens
{
    private const int LongestNumber = 10;

    private readonly List<string> tokens = [];
    private int next;

    public DateTokens(string text)
    {
        int openComments = 0;
        for (int at = 0, length; at < text.Length; at += length)
        {
            length = TokenLength(text.AsSpan(at));
            string token = text.Substring(at, length).ToLowerInvariant();
            if (token == "(")
            {
                openComments++;
            }
            else if (token == ")" && openComments > 0)
            {
                openComments--;
            }
            else if (openComments == 0 && !char.IsWhiteSpace(token[0]))
            {
                tokens.Add(length > 1 ? token.Replace(".", "") : token);
            }
        }
    }

    public bool AtEnd => next >= tokens.Count;

    /// <summary>Nothing past the end.</summary>
    public string Peek(int ahead = 0) => next + ahead < tokens.Count ? tokens[next + ahead] : "";

    public long? Number(int ahead = 0) => Peek(ahead) is [>= '0' and <= '9', ..] and { Length: <= LongestNumber } digits
        ? long.Parse(digits, CultureInfo.InvariantCulture)
        : null;

    public void Skip(int count = 1) => next += count;

    public bool Take(string token)
    {
        if (Peek() != token)
        {
            return false;
        }

        Skip();
        return true;
    }

    public long? TakeNumber()
    {
        long? number = Number();
        Skip();
        return number;
    }

    /// <summary>A word may have dots, as in <c>p.m.</c></summary>
    private static int TokenLength(ReadOnlySpan<char> text)
    {
        if (!char.IsAsciiLetter(text[0]))
        {
            return Math.Max(1, Numbers.CountDigits(text));
        }

        int length = 1;
        while (length < text.Length && (char.IsAsciiLetter(text[length]) || text[length] == '.'))
        {
            length++;
        }

        return length;
    }
}
