namespace BashSemantics.Utilities.Framework;

/// <summary>C's backslash escapes, which many utilities read and some write.</summary>
internal static class Escapes
{
    private const string Letters = "abfnrtv", Controls = "\a\b\f\n\r\t\v";

    /// <summary>The control character that a backslash and this letter stand for.</summary>
    public static char? Control(char letter) => Letters.IndexOf(letter) is >= 0 and int index ? Controls[index] : null;

    /// <summary>A byte as <c>\n</c> and the like, or else in octal.</summary>
    public static string Show(char value) =>
        Controls.IndexOf(value) is >= 0 and int index ? $"\\{Letters[index]}" : "\\" + Convert.ToString(value, 8).PadLeft(3, '0');

    /// <summary>Takes up to that many digits as one byte; null if there is none.</summary>
    public static char? TakeDigits(string text, ref int position, int radix, int most)
    {
        int value = 0;
        int start = position;
        while (position < text.Length && position - start < most
            && "0123456789abcdef".IndexOf(char.ToLowerInvariant(text[position]), 0, radix) is >= 0 and int digit)
        {
            value = (value * radix) + digit;
            position++;
        }

        return position == start ? null : (char)(value & 0xFF);
    }

    /// <summary>
    /// Takes the escape after a backslash: a letter, octal digits, <c>xHH</c> or a backslash. Takes nothing of any other.
    /// </summary>
    public static char? Take(string text, ref int position)
    {
        if (position == text.Length)
        {
            return null;
        }

        if ((text[position] == '\\' ? '\\' : Control(text[position])) is char control)
        {
            position++;
            return control;
        }

        bool hex = text[position] == 'x' && position + 1 < text.Length && char.IsAsciiHexDigit(text[position + 1]);
        if (hex)
        {
            position++;
        }

        return TakeDigits(text, ref position, hex ? 16 : 8, hex ? 2 : 3);
    }
}
