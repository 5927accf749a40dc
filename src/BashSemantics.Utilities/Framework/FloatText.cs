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

        int at = start;
        if (at < text.Length && text[at] is '-' or '+')
        {
            at++;
        }

        int digits = 0;
        long mantissa = 0;
        long scale = 1;
        for (; at < text.Length && char.IsAsciiDigit(text[at]); at++)
        {
            mantissa = (mantissa * 10) + text[at] - '0';
            digits++;
        }

        if (at < text.Length && text[at] == '.')
        {
            for (at++; at < text.Length && char.IsAsciiDigit(text[at]); at++)
            {
                mantissa = (mantissa * 10) + text[at] - '0';
                scale *= 10;
                digits++;
            }
        }

        if (digits == 0)
        {
            length = 0;
            return 0;
        }

        length = at + ExponentLength(text[at..]);
        if (digits > ExactDigits || length > at)
        {
            return double.Parse(text[start..length], NumberStyles.Float, CultureInfo.InvariantCulture);
        }

        // Dividing one exact double by another rounds correctly.
        double size = (double)mantissa / scale;
        return text[start] == '-' ? -size : size;
    }

    private static int ExponentLength(ReadOnlySpan<char> text)
    {
        if (text is not ['e' or 'E', var next, ..])
        {
            return 0;
        }

        int start = next is '-' or '+' ? 2 : 1;
        int digits = Numbers.CountDigits(text[start..]);
        return digits > 0 ? start + digits : 0;
    }
}
