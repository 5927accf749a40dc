using System.Globalization;
using System.Text;

namespace BashSemantics.Engine.Text;

/// <summary>Bash's four dialects of backslash escapes, which differ in octal, <c>\c</c> and quotes.</summary>
internal enum EscapeDialect
{
    /// <summary><c>$'...'</c> and <c>${x@E}</c></summary>
    AnsiC,

    /// <summary><c>echo -e</c></summary>
    Echo,

    /// <summary>The format of <c>printf</c></summary>
    Format,

    /// <summary>An argument of <c>printf %b</c></summary>
    Argument,
}

internal static class BackslashEscapes
{
    /// <summary>Decodes the inside of <c>$'...'</c>, where a NUL ends the value.</summary>
    public static string DecodeAnsiC(ReadOnlySpan<char> text, bool bytes)
    {
        var decoded = new StringBuilder(text.Length);
        Decode(text, EscapeDialect.AnsiC, bytes, decoded);
        string value = decoded.ToString();
        return value.IndexOf('\0', StringComparison.Ordinal) is >= 0 and int end ? value[..end] : value;
    }

    /// <summary>Returns false where <c>\c</c> asks for all output to stop.</summary>
    public static bool Decode(ReadOnlySpan<char> text, EscapeDialect dialect, bool bytes, StringBuilder decoded)
    {
        while (text.IndexOf('\\') is >= 0 and int backslash)
        {
            decoded.Append(text[..backslash]);
            text = text[(backslash + 1)..];
            if (text is ['c', ..] && dialect is EscapeDialect.Echo or EscapeDialect.Argument)
            {
                return false;
            }

            text = text[DecodeOne(text, dialect, bytes, decoded)..];
        }

        decoded.Append(text);
        return true;
    }

    /// <summary>Decodes the escape that follows a backslash, and returns its length. An unknown one leaves the backslash.</summary>
    public static int DecodeOne(ReadOnlySpan<char> text, EscapeDialect dialect, bool bytes, StringBuilder decoded)
    {
        const string Letters = @"abeEfnrtv\", Values = "\a\b\e\e\f\n\r\t\v\\";
        bool inSource = dialect is EscapeDialect.AnsiC or EscapeDialect.Format;
        char letter = text.IsEmpty ? '\0' : text[0];
        switch (letter)
        {
            case '\'' or '"' or '?' when inSource:
                decoded.Append(letter);
                return 1;
            case '0' when !inSource:
                return 1 + AppendByte(text[1..], 8, 3, decoded);
            case >= '0' and <= '7' when dialect != EscapeDialect.Echo:
                return AppendByte(text, 8, 3, decoded);
            case 'x' when dialect == EscapeDialect.AnsiC && text is [_, '{', ..]:
                int end = 2 + AppendByte(text[2..], 16, int.MaxValue, decoded);
                return end < text.Length && text[end] == '}' ? end + 1 : end;
            case 'x' when text.Length > 1 && char.IsAsciiHexDigit(text[1]):
                return 1 + AppendByte(text[1..], 16, 2, decoded);
            case 'u' or 'U' when text.Length > 1 && char.IsAsciiHexDigit(text[1]):
                int digits = ReadNumber(text[1..], 16, letter == 'u' ? 4 : 8, out int codePoint);
                AppendCodePoint(codePoint, bytes, decoded);
                return 1 + digits;
            case 'c' when dialect == EscapeDialect.AnsiC && text.Length > 1:
                decoded.Append((char)(text[1] == '?' ? 0x7F : text[1] & 0x1F));
                return text is [_, '\\', '\\', ..] ? 3 : 2;
            default:
                int known = Letters.IndexOf(letter, StringComparison.Ordinal);
                decoded.Append(known < 0 ? '\\' : Values[known]);
                return known < 0 ? 0 : 1;
        }
    }

    private static void AppendCodePoint(int codePoint, bool bytes, StringBuilder decoded)
    {
        if (bytes && codePoint > 0x7F)
        {
            // The C locale cannot hold the character, so bash writes its escape.
            (string escape, string format) = codePoint > 0xFFFF ? (@"\U", "X8") : (@"\u", "X4");
            decoded.Append(escape).Append(codePoint.ToString(format, CultureInfo.InvariantCulture));
        }
        else if (ByteString.IsInvalidByte(codePoint))
        {
            // The UTF-8 form of the surrogate itself: AppendCodePoint would take it for the byte that it stands for.
            decoded.Append('\xED').Append((char)(0x80 | ((codePoint >> 6) & 0x3F))).Append((char)(0x80 | (codePoint & 0x3F)));
        }
        else if (codePoint >= 0)
        {
            ByteString.AppendCodePoint(decoded, codePoint);
        }
    }

    private static int AppendByte(ReadOnlySpan<char> text, int radix, int mostDigits, StringBuilder decoded)
    {
        int digits = ReadNumber(text, radix, mostDigits, out int value);
        decoded.Append((char)(value & 0xFF));
        return digits;
    }

    private static int ReadNumber(ReadOnlySpan<char> text, int radix, int mostDigits, out int value)
    {
        int count = 0;
        for (value = 0; count < mostDigits && count < text.Length && Integers.DigitValue(text[count]) < radix; count++)
        {
            value = (value * radix) + Integers.DigitValue(text[count]);
        }

        return count;
    }
}
