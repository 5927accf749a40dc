using System.Globalization;

namespace BashSemantics.Engine.Text;

/// <summary>One conversion of C's <c>printf</c>. A width of 0 and a precision of -1 mean none.</summary>
internal readonly record struct FormatSpec(
    char Conversion, bool LeftAlign = false, bool Plus = false, bool Space = false, bool Alternate = false, bool ZeroPad = false,
    int Width = 0, int Precision = -1)
{
    /// <summary>The <c>'</c> flag.</summary>
    public bool Groups { get; init; }

    /// <summary>Null for the C locale.</summary>
    public NumberPunctuation? Punctuation { get; init; }
}

/// <summary>Numbers as C's <c>printf</c> writes them.</summary>
internal static class NumberFormat
{
    /// <summary>For <c>d i o u x X</c>.</summary>
    public static string Integer(long value, in FormatSpec spec)
    {
        bool signed = spec.Conversion is 'd' or 'i';
        ulong magnitude = (ulong)(signed && value < 0 ? -value : value);
        string digits = spec.Conversion switch
        {
            _ when value == 0 && spec.Precision == 0 => "",
            'o' => Convert.ToString(value, 8),
            'x' => magnitude.ToString("x", CultureInfo.InvariantCulture),
            'X' => magnitude.ToString("X", CultureInfo.InvariantCulture),
            _ => magnitude.ToString(CultureInfo.InvariantCulture),
        };
        if (spec is { Groups: true, Punctuation: { } punctuation })
        {
            digits = punctuation.Group(digits);
        }

        digits = digits.PadLeft(Math.Max(0, spec.Precision), '0');
        string prefix = spec.Conversion switch
        {
            _ when signed => Sign(value < 0, spec),
            _ when !spec.Alternate => "",
            'o' when !digits.StartsWith('0') => "0",
            'x' when value != 0 => "0x",
            'X' when value != 0 => "0X",
            _ => "",
        };
        return PadNumber(prefix, digits, spec, takesZeros: spec.Precision < 0);
    }

    /// <summary>For <c>e E f F g G a A</c>.</summary>
    public static string Float(double value, in FormatSpec spec) => Float(BinaryFloat.From(value), spec);

    /// <summary>
    /// Reads a number as <c>strtold</c> does and writes its 80-bit value, as bash's <c>printf</c> does on x86-64.
    /// <paramref name="used"/> is how much of the text was a number; with none, the value is 0.
    /// </summary>
    public static string LongDouble(string text, in FormatSpec spec, out int used) =>
        Float(LongDoubleParser.Parse(spec.Punctuation?.WithPoint(text) ?? text, out used), spec);

    /// <summary>Fills the width with spaces.</summary>
    public static string Pad(string text, in FormatSpec spec) => spec.LeftAlign ? text.PadRight(spec.Width) : text.PadLeft(spec.Width);

    private static string Float(in BinaryFloat value, in FormatSpec spec)
    {
        const int usualPrecision = 6;
        int precision = spec.Precision < 0 ? usualPrecision : spec.Precision;
        char conversion = char.ToLowerInvariant(spec.Conversion);
        string prefix = Sign(value.Negative, spec) + (conversion == 'a' && value.NotFinite is null ? "0x" : "");
        string body = value.NotFinite ?? conversion switch
        {
            'f' => FloatDigits.Fixed(value, precision, spec.Alternate),
            'e' => FloatDigits.Scientific(value, precision, spec.Alternate),
            'g' => FloatDigits.General(value, precision, spec.Alternate),
            _ => FloatDigits.Hexadecimal(value, spec.Precision, spec.Alternate),
        };
        body = spec.Punctuation?.Localize(body, spec.Groups && conversion != 'a') ?? body;
        string text = PadNumber(prefix, body, spec, takesZeros: value.NotFinite is null);
        return conversion == spec.Conversion ? text : text.ToUpperInvariant();
    }

    private static string Sign(bool negative, in FormatSpec spec) => spec switch
    {
        _ when negative => "-",
        { Plus: true } => "+",
        { Space: true } => " ",
        _ => "",
    };

    private static string PadNumber(string prefix, string digits, in FormatSpec spec, bool takesZeros) =>
        spec.ZeroPad && takesZeros && !spec.LeftAlign
            ? prefix + digits.PadLeft(Math.Max(0, spec.Width - prefix.Length), '0')
            : Pad(prefix + digits, spec);
}
