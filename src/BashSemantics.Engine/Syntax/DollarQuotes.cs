using System.Text;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Syntax;

/// <summary>The escapes of <c>$'...'</c>.</summary>
internal static class DollarQuotes
{
    private const string Letters = "abeEfnrtv\\'\"?";
    private const string Meanings = "\a\b\e\e\f\n\r\t\v\\'\"?";

    /// <summary>The value of the text between the quotes. A NUL ends it.</summary>
    public static string Decode(ReadOnlySpan<char> text)
    {
        var value = new StringBuilder(text.Length);
        for (int backslash; (backslash = text.IndexOf('\\')) >= 0 && backslash + 1 < text.Length;)
        {
            value.Append(text[..backslash]);
            text = text[(backslash + 1)..];
            AppendEscape(value, ref text);
            if (value.Length > 0 && value[^1] == '\0')
            {
                return value.ToString(0, value.Length - 1);
            }
        }

        return value.Append(text).ToString();
    }

    private static void AppendEscape(StringBuilder value, ref ReadOnlySpan<char> text)
    {
        switch (text)
        {
            case [>= '0' and <= '7', ..]:
                value.Append((char)(TakeNumber(ref text, 0, 3, radix: 8) & 0xFF));
                break;
            case ['x', '{', ..]:
                value.Append((char)(TakeNumber(ref text, 2, int.MaxValue, radix: 16) & 0xFF));
                text = text is ['}', .. var rest] ? rest : text;
                break;
            case ['x', char digit, ..] when char.IsAsciiHexDigit(digit):
                value.Append((char)TakeNumber(ref text, 1, 2, radix: 16));
                break;
            case ['u' or 'U', char digit, ..] when char.IsAsciiHexDigit(digit):
                if (TakeNumber(ref text, 1, text[0] == 'u' ? 4 : 8, radix: 16) is >= 0 and int codePoint)
                {
                    ByteString.AppendCodePoint(value, codePoint);
                }

                break;
            case ['c', char control, ..]:
                value.Append(control == '?' ? '\x7f' : (char)(control & 0x1F));
                text = text[(text is [_, '\\', '\\', ..] ? 3 : 2)..];
                break;
            default:
                int known = Letters.IndexOf(text[0]);
                _ = known >= 0 ? value.Append(Meanings[known]) : value.Append('\\').Append(text[0]);
                text = text[1..];
                break;
        }
    }

    private static int TakeNumber(ref ReadOnlySpan<char> text, int prefix, int maxDigits, int radix)
    {
        int number = 0;
        for (text = text[prefix..]; maxDigits-- > 0 && text is [char c, .. var rest] && char.IsAsciiHexDigit(c); text = rest)
        {
            int digit = c <= '9' ? c - '0' : (c | 0x20) - 'a' + 10;
            if (digit >= radix)
            {
                break;
            }

            number = unchecked((number * radix) + digit);
        }

        return number;
    }
}
