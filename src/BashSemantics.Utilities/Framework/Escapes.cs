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

        char letter = text[position];
        if (letter == '\\' || Control(letter) is not null)
        {
            position++;
            return Control(letter) ?? letter;
        }

        if (letter == 'x' && position + 1 < text.Length && char.IsAsciiHexDigit(text[position + 1]))
        {
            position++;
            return TakeDigits(text, ref position, 16, 2);
        }

        return TakeDigits(text, ref position, 8, 3);
    }

    /// <summary>A byte as <c>cat -v</c> shows it, such as <c>^A</c> or <c>M-x</c>.</summary>
    public static string WithCaret(byte value) => value switch
    {
        >= 0x80 => "M-" + WithCaret((byte)(value - 0x80)),
        < 0x20 or 0x7F => $"^{(char)(value ^ 0x40)}",
        _ => $"{(char)value}"
    };

    /// <summary>A byte as <c>od -c</c> shows it: itself, an escape, or three octal digits.</summary>
    public static string InDump(byte value) => (char)value switch
    {
        '\0' => @"\0",
        >= ' ' and <= '~' => $"{(char)value}",
        var c when Controls.Contains(c) => Show(c),
        var c => Show(c)[1..],
    };

    /// <summary>A byte as the text beside a dump shows it.</summary>
    public static byte OrDot(byte value) => value is >= (byte)' ' and <= (byte)'~' ? value : (byte)'.';
}
