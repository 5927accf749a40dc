namespace BashSemantics.Utilities.Framework;

/// <summary>Reads the directives of formats in the manner of <c>printf</c>.</summary>
internal static class Directive
{
    private const int Widest = 1 << 28;

    /// <summary>Marks a width or precision given as <c>*</c>.</summary>
    public const int FromArgument = int.MinValue;

    /// <summary>Takes what follows a <c>%</c>. The conversion is NUL if the format ends first.</summary>
    public static FormatSpec Take(string format, ref int at)
    {
        int start = at;
        while (at < format.Length && format[at] is '-' or '+' or ' ' or '#' or '0' or '\'')
        {
            at++;
        }

        ReadOnlySpan<char> flags = format.AsSpan(start..at);
        int width = TakeSize(format, ref at);
        int precision = -1;
        if (at < format.Length && format[at] == '.')
        {
            at++;
            precision = TakeSize(format, ref at);
        }

        char conversion = at < format.Length ? format[at++] : '\0';
        return new FormatSpec(conversion, flags.Contains('-'), flags.Contains('+'), flags.Contains(' '), flags.Contains('#'),
            flags.Contains('0'), width, precision);
    }

    public static int Limit(double size) => (int)Math.Clamp(size, -Widest, Widest);

    /// <summary>Text cut to the precision and padded to the width, both in bytes.</summary>
    public static string Text(string text, in FormatSpec spec) =>
        NumberFormat.Pad(spec.Precision >= 0 && spec.Precision < text.Length ? text[..spec.Precision] : text, spec);

    private static int TakeSize(string format, ref int at)
    {
        if (at < format.Length && format[at] == '*')
        {
            at++;
            return FromArgument;
        }

        return Limit(Numbers.Take(format, ref at) ?? 0);
    }
}
