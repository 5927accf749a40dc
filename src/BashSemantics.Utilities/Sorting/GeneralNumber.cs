namespace BashSemantics.Utilities.Sorting;

/// <summary>The order of <c>sort -g</c>: what is no number, then NaN, then numbers as C's long doubles.</summary>
internal static class GeneralNumber
{
    /// <summary>Doubles tell apart all numbers of up to this many digits.</summary>
    private const int ExactLength = 15;

    public static ulong Digest(ReadOnlySpan<byte> key, out bool exact)
    {
        string text = ByteString.FromBytes(key);
        double value = FloatText.ParsePrefix(text, out int length);
        exact = length <= ExactLength && !text.AsSpan(0, length).ContainsAny('e', 'E');
        if (length == 0 || text.AsSpan(length) is ['x' or 'X', ..])
        {
            BinaryFloat wide = LongDoubleParser.Parse(text, out length);
            value = wide.NotFinite switch
            {
                "nan" => double.NaN,
                "inf" => double.PositiveInfinity,
                _ => Math.ScaleB(wide.Mantissa, wide.Exponent),
            };
            if (wide.Negative)
            {
                value = -value;
            }

            exact = length == 0;
        }

        ulong bits = BitConverter.DoubleToUInt64Bits(value == 0 ? 0 : value);
        if (length == 0)
        {
            return 0;
        }

        if (double.IsNaN(value))
        {
            return 1;
        }

        return value < 0 ? ~bits : bits | (1UL << 63);
    }

    public static int Compare(ReadOnlySpan<byte> left, ReadOnlySpan<byte> right)
    {
        int order = Digest(left, out bool leftExact).CompareTo(Digest(right, out bool rightExact));
        return order != 0 || (leftExact && rightExact) ? order : Precise(left).CompareTo(Precise(right));
    }

    private static Int128 Precise(ReadOnlySpan<byte> key)
    {
        const int PositiveExponents = 1 << 16;
        BinaryFloat value = LongDoubleParser.Parse(ByteString.FromBytes(key), out _);
        int shift = (int)ulong.LeadingZeroCount(value.Mantissa);
        Int128 size;
        if (value.NotFinite == "inf")
        {
            size = Int128.MaxValue;
        }
        else if (value.Mantissa == 0)
        {
            size = 0;
        }
        else
        {
            size = new Int128((ulong)(value.Exponent - shift + PositiveExponents), value.Mantissa << shift);
        }

        return value.Negative ? -size : size;
    }
}
