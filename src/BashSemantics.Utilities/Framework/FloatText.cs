namespace BashSemantics.Utilities.Framework;

internal static class FloatText
{
    /// <summary>The decimal number that the text starts with, after any blanks; 0 with a length of 0 if there is none.</summary>
    public static double ParsePrefix(ReadOnlySpan<char> text, out int length)
    {
        const int ExactDigits = 15;
        int start = 0;
        while (start < text.Length && text[start] is ' ' or (>= '\t' and <= '\r'))
        {
            start++;
        }

        int at = start + (start < text.Length && text[start] is '-' or '+' ? 1 : 0);
        int digits = 0;
        long mantissa = 0, scale = 0;
        for (; at < text.Length && (char.IsAsciiDigit(text[at]) || (text[at] == '.' && scale == 0)); at++)
        {
            (mantissa, digits, scale) = text[at] == '.'
                ? (mantissa, digits, 1)
                : ((mantissa * 10) + text[at] - '0', digits + 1, digits < ExactDigits ? scale * 10 : scale);
        }

        if (digits == 0)
        {
            return length = 0;
        }

        length = at;
        if (at + 1 < text.Length && text[at] is 'e' or 'E')
        {
            at += text[at + 1] is '-' or '+' ? 2 : 1;
            if (Numbers.CountDigits(text[at..]) is > 0 and int count)
            {
                length = at + count;
            }

            digits = int.MaxValue;
        }

        // Dividing one exact double by another rounds correctly.
        return digits <= ExactDigits
            ? (text[start] == '-' ? -1.0 : 1.0) * mantissa / Math.Max(scale, 1)
            : double.Parse(text[start..length], NumberStyles.Float, CultureInfo.InvariantCulture);
    }
}
