using System.Globalization;
using System.Numerics;

namespace BashSemantics.Engine.Text;

/// <summary>The exact digits of a finite magnitude. C rounds a tie to even, which .NET's formats do not.</summary>
internal static class FloatDigits
{
    private const double Log10Of2 = 0.30102999566398120;

    public static string Fixed(in BinaryFloat value, int precision, bool keepPoint) =>
        WithPoint(Scaled(value, precision), precision, keepPoint);

    public static string Scientific(in BinaryFloat value, int precision, bool keepPoint) =>
        WithPoint(Significant(value, precision + 1, out int exponent), precision, keepPoint) + ExponentText('e', exponent, 2);

    public static string General(in BinaryFloat value, int precision, bool keepZeros)
    {
        precision = Math.Max(precision, 1);
        string digits = Significant(value, precision, out int exponent);
        bool scientific = exponent < -4 || exponent >= precision;
        string text = WithPoint(digits, precision - 1 - (scientific ? 0 : exponent), keepPoint: true);
        if (!keepZeros)
        {
            text = text.TrimEnd('0').TrimEnd('.');
        }

        return scientific ? text + ExponentText('e', exponent, 2) : text;
    }

    /// <summary>Without the <c>0x</c>. A negative precision asks for as many digits as the value needs.</summary>
    public static string Hexadecimal(in BinaryFloat value, int precision, bool keepPoint)
    {
        int places = precision < 0 ? value.HexPlaces : Math.Min(precision, value.HexPlaces);
        int exponent = value.Mantissa == 0 ? 0 : value.Exponent + (4 * value.HexPlaces);
        string digits = ((ulong)ShiftRounding(value.Mantissa, 4 * (value.HexPlaces - places))).ToString("x", CultureInfo.InvariantCulture);
        if (digits.Length > places + 1)
        {
            // printf %.0La 15.9 carries out of its one leading digit.
            digits = digits[..^1];
            exponent += 4;
        }

        string text = WithPoint(digits, places, keepPoint: true);
        text = precision < 0 ? text.TrimEnd('0') : text + new string('0', precision - places);
        return (keepPoint ? text : text.TrimEnd('.')) + ExponentText('p', exponent, 1);
    }

    public static BigInteger DivideRounding(BigInteger dividend, BigInteger divisor)
    {
        BigInteger quotient = BigInteger.DivRem(dividend, divisor, out BigInteger remainder);
        int comparedToHalf = (remainder << 1).CompareTo(divisor);
        return comparedToHalf > 0 || (comparedToHalf == 0 && !quotient.IsEven) ? quotient + 1 : quotient;
    }

    public static ulong PowerOfTen(int exponent)
    {
        ulong power = 1;
        for (int i = 0; i < exponent; i++)
        {
            power *= 10;
        }

        return power;
    }

    private static string WithPoint(string digits, int places, bool keepPoint)
    {
        digits = digits.PadLeft(places + 1, '0');
        return places > 0 || keepPoint ? digits.Insert(digits.Length - places, ".") : digits;
    }

    private static string ExponentText(char letter, int exponent, int digits) =>
        letter + (exponent < 0 ? "-" : "+") + Math.Abs(exponent).ToString(CultureInfo.InvariantCulture).PadLeft(digits, '0');

    /// <summary>The first digits, and the power of ten of the first one.</summary>
    private static string Significant(in BinaryFloat value, int count, out int exponent)
    {
        // The estimate is never too high.
        exponent = value.Mantissa == 0 ? 0 : (int)Math.Floor((BitOperations.Log2(value.Mantissa) + value.Exponent) * Log10Of2);
        string digits = Scaled(value, count - 1 - exponent);
        while (digits.Length > count && value.Mantissa != 0)
        {
            exponent++;
            digits = Scaled(value, count - 1 - exponent);
        }

        return digits;
    }

    /// <summary>The value times <c>10^scale</c>, rounded to an integer.</summary>
    private static string Scaled(in BinaryFloat value, int scale)
    {
        const int mostPlacesInULong = 19;
        if (value.Mantissa == 0)
        {
            return "0";
        }

        if (scale is < 0 or > mostPlacesInULong || value.Exponent is > 0 or <= -128)
        {
            return ScaledLarge(value, scale);
        }

        return ShiftRounding((UInt128)value.Mantissa * PowerOfTen(scale), -value.Exponent).ToString(CultureInfo.InvariantCulture);
    }

    private static string ScaledLarge(in BinaryFloat value, int scale)
    {
        // A binary fraction has as many decimal places as binary ones, and only zeros follow.
        int places = Math.Min(scale, Math.Max(0, -value.Exponent));
        BigInteger dividend = (value.Mantissa * BigInteger.Pow(10, Math.Max(0, places))) << Math.Max(0, value.Exponent);
        BigInteger divisor = BigInteger.Pow(10, Math.Max(0, -places)) << Math.Max(0, -value.Exponent);
        return DivideRounding(dividend, divisor).ToString(CultureInfo.InvariantCulture) + new string('0', scale - places);
    }

    private static UInt128 ShiftRounding(UInt128 value, int bits)
    {
        if (bits == 0)
        {
            return value;
        }

        UInt128 kept = value >> bits, dropped = value - (kept << bits), half = UInt128.One << (bits - 1);
        return dropped > half || (dropped == half && UInt128.IsOddInteger(kept)) ? kept + 1 : kept;
    }
}
