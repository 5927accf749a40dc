namespace BashSemantics.Utilities.Sorting;

/// <summary>The decimal number at the start of a key, kept as digits so that any length compares exactly.</summary>
internal readonly ref struct DecimalText(int sign, ReadOnlySpan<byte> whole, ReadOnlySpan<byte> fraction, byte unit)
{
    private readonly int sign = sign;
    private readonly ReadOnlySpan<byte> whole = whole, fraction = fraction;

    private int Magnitude => sign * (Numbers.SizeLetters.IndexOf(unit == 'k' ? 'K' : (char)unit) + 1);

    public static DecimalText Read(ReadOnlySpan<byte> text)
    {
        int at = ByteOrder.SkipBlanks(text, 0);
        bool negative = at < text.Length && text[at] == '-';
        if (negative)
        {
            at++;
        }

        ReadOnlySpan<byte> whole = TakeDigits(text, ref at).TrimStart((byte)'0');
        ReadOnlySpan<byte> fraction = [];
        if (at < text.Length && text[at] == '.')
        {
            at++;
            fraction = TakeDigits(text, ref at).TrimEnd((byte)'0');
        }

        int sign = negative ? -1 : 1;
        return new DecimalText(whole.IsEmpty && fraction.IsEmpty ? 0 : sign, whole, fraction, at < text.Length ? text[at] : default);
    }

    public int CompareTo(DecimalText other)
    {
        if (sign != other.sign)
        {
            return sign - other.sign;
        }

        if (whole.Length != other.whole.Length)
        {
            return sign * (whole.Length - other.whole.Length);
        }

        return sign * (whole.SequenceCompareTo(other.whole) is not 0 and int order ? order : fraction.SequenceCompareTo(other.fraction));
    }

    public int CompareWithUnit(DecimalText other) => Magnitude != other.Magnitude ? Magnitude - other.Magnitude : CompareTo(other);

    /// <summary>The sign, then the count of whole digits, then the first 16 digits.</summary>
    public ulong Digest(out bool exact)
    {
        const int Digits = 16, LongestWhole = 255;
        ulong digits = 0;
        for (int i = 0; i < Digits && whole.Length < LongestWhole; i++)
        {
            int digit;
            if (i < whole.Length)
            {
                digit = whole[i];
            }
            else if (i - whole.Length < fraction.Length)
            {
                digit = fraction[i - whole.Length];
            }
            else
            {
                digit = '0';
            }

            digits = (digits * 10) + (uint)(digit - '0');
        }

        exact = whole.Length + fraction.Length <= Digits;
        ulong size = ((ulong)Math.Min(whole.Length, LongestWhole) << 54) | digits;
        return sign < 0 ? (1UL << 63) - 1 - size : (1UL << 63) + size;
    }

    private static ReadOnlySpan<byte> TakeDigits(ReadOnlySpan<byte> text, scoped ref int at)
    {
        int start = at;
        while (at < text.Length && char.IsAsciiDigit((char)text[at]))
        {
            at++;
        }

        return text[start..at];
    }
}
