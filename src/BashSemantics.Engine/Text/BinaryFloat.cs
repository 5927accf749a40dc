namespace BashSemantics.Engine.Text;

/// <summary>A double or an 80-bit long double, whose magnitude is <c>Mantissa * 2^Exponent</c>.</summary>
/// <param name="HexPlaces">How many hex digits of the mantissa <c>%a</c> puts after the point.</param>
/// <param name="NotFinite"><c>inf</c>, <c>nan</c>, or null for a number.</param>
internal readonly record struct BinaryFloat(bool Negative, ulong Mantissa, int Exponent, int HexPlaces, string? NotFinite = null)
{
    public static BinaryFloat From(double value)
    {
        const int fractionBits = 52, bias = 1023;
        ulong bits = BitConverter.DoubleToUInt64Bits(value);
        int stored = (int)(bits >> fractionBits) & 0x7FF;
        ulong mantissa = (bits & ((1UL << fractionBits) - 1)) | (stored == 0 ? 0 : 1UL << fractionBits);
        string? notFinite = value switch { double.NaN => "nan", double.PositiveInfinity or double.NegativeInfinity => "inf", _ => null };
        return new BinaryFloat(double.IsNegative(value), mantissa, Math.Max(stored, 1) - bias - fractionBits, fractionBits / 4, notFinite);
    }
}
