using System.Globalization;
using System.Runtime.CompilerServices;

namespace BashSemantics.Engine.Text;

internal static class Integers
{
    /// <summary>What C's <c>strtol</c> and its kin skip before a number.</summary>
    public const string Spaces = " \t\n\v\f\r";

    private const int MostSafeDigits = 18, NotADigit = 99;

    /// <summary>Counters and indices become text over and over. Threads may fill a slot at once, each with the same text.</summary>
    private static readonly string?[] SmallTexts = new string[4096];

    public static string ToText(long value)
    {
        string?[] texts = SmallTexts;
        return (ulong)value < (ulong)texts.Length ? texts[value] ?? (texts[value] = Format(value)) : Format(value);
    }

    /// <summary>Accepts only what <see cref="ToText"/> writes, so the number can stand in for the text anywhere.</summary>
    public static bool TryParseCanonical(ReadOnlySpan<char> text, out long value)
    {
        value = 0;
        bool negative = text.Length > 1 && text[0] == '-';
        ReadOnlySpan<char> digits = negative ? text[1..] : text;
        if (digits.Length is 0 or > MostSafeDigits || (digits[0] == '0' && text.Length > 1))
        {
            return false;
        }

        long magnitude = 0;
        foreach (char digit in digits)
        {
            if (!char.IsAsciiDigit(digit))
            {
                return false;
            }

            magnitude = (magnitude * 10) + (digit - '0');
        }

        value = negative ? -magnitude : magnitude;
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool TryParseCanonical(string text, out long value) => TryParseCanonical(ByteString.View(text), out value);

    /// <summary>A builtin's numeric operand: decimal, with an optional sign and blanks around it.</summary>
    public static bool TryParse(ReadOnlySpan<char> text, out long value) =>
        TryParseCanonical(text, out value)
        || long.TryParse(text.TrimStart(Spaces).TrimEnd(" \t"), NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out value);

    /// <summary>As <see cref="TryParse"/>, for a number from 0 to <see cref="int.MaxValue"/>, such as a descriptor.</summary>
    public static bool TryParseIndex(ReadOnlySpan<char> text, out int value)
    {
        bool fits = TryParse(text, out long number) && number is >= 0 and <= int.MaxValue;
        value = fits ? (int)number : 0;
        return fits;
    }

    public static bool IsDigits(ReadOnlySpan<char> text) => text.Length > 0 && !text.ContainsAnyExceptInRange('0', '9');

    /// <summary>The value of a digit in bases up to 36. Any other character gives a value too high for every base.</summary>
    public static int DigitValue(char digit) => digit switch
    {
        >= '0' and <= '9' => digit - '0',
        >= 'a' and <= 'z' => digit - 'a' + 10,
        >= 'A' and <= 'Z' => digit - 'A' + 10,
        _ => NotADigit,
    };

    private static string Format(long value) => value.ToString(CultureInfo.InvariantCulture);
}
