using System.Globalization;
using System.Numerics;

namespace BashSemantics.Engine.Text;

/// <summary><c>strtold</c> for the x87 format: a 64-bit mantissa, correctly rounded.</summary>
internal static class LongDoubleParser
{
    private const int MantissaBits = 64, HexPlaces = 15, DigitsInULong = 18, LowestExponent = -16445, HighestExponent = 16320;

    /// <summary>More digits than any halfway point has. Past them it matters only whether the rest is zero.</summary>
    private const int MostDigits = 12_000;

    /// <summary>A number with this many digits before the point, or zeros after it, is out of range in either base.</summary>
    private const int OutOfRangeDigits = 5000;

    public static BinaryFloat Parse(string text, out int used)
    {
        ReadOnlySpan<char> rest = text.AsSpan().TrimStart(Integers.Spaces);
        var zero = new BinaryFloat(TakeSign(ref rest), 0, 0, HexPlaces);
        BinaryFloat? value = TakeWord(ref rest) is { } word ? zero with { NotFinite = word } : TakeNumber(ref rest, zero);
        used = value is null ? 0 : text.Length - rest.Length;
        return value ?? zero with { Negative = false };
    }

    private static bool TakeSign(ref ReadOnlySpan<char> rest) => !Take(ref rest, "+") && Take(ref rest, "-");

    private static bool Take(ref ReadOnlySpan<char> rest, string word)
    {
        bool found = rest.StartsWith(word, StringComparison.OrdinalIgnoreCase);
        if (found)
        {
            rest = rest[word.Length..];
        }

        return found;
    }

    private static string? TakeWord(ref ReadOnlySpan<char> rest)
    {
        if (Take(ref rest, "infinity") || Take(ref rest, "inf"))
        {
            return "inf";
        }

        if (!Take(ref rest, "nan"))
        {
            return null;
        }

        int end = 1;
        while (end < rest.Length && Identifiers.IsPart(rest[end]))
        {
            end++;
        }

        if (end < rest.Length && rest[0] == '(' && rest[end] == ')')
        {
            rest = rest[(end + 1)..];
        }

        return "nan";
    }

    private static ReadOnlySpan<char> TakeDigits(scoped ref ReadOnlySpan<char> rest, bool hex)
    {
        int count = 0;
        while (count < rest.Length && (hex ? char.IsAsciiHexDigit(rest[count]) : char.IsAsciiDigit(rest[count])))
        {
            count++;
        }

        ReadOnlySpan<char> digits = rest[..count];
        rest = rest[count..];
        return digits;
    }

    private static long TakeExponent(ref ReadOnlySpan<char> rest, string letter)
    {
        ReadOnlySpan<char> after = rest;
        if (!Take(ref after, letter))
        {
            return 0;
        }

        bool negative = TakeSign(ref after);
        long exponent = 0;
        foreach (char digit in TakeDigits(ref after, hex: false))
        {
            exponent = Math.Min((exponent * 10) + (digit - '0'), 1L << 40);
            rest = after;
        }

        return negative ? -exponent : exponent;
    }

    private static BinaryFloat? TakeNumber(ref ReadOnlySpan<char> rest, BinaryFloat zero)
    {
        bool hex = rest is ['0', 'x' or 'X', ..] && rest[2..] is (['.', _, ..] or [not '.', ..])
            && char.IsAsciiHexDigit(rest[rest[2] == '.' ? 3 : 2]);
        if (hex)
        {
            rest = rest[2..];
        }

        ReadOnlySpan<char> whole = TakeDigits(ref rest, hex);
        ReadOnlySpan<char> fraction = Take(ref rest, ".") ? TakeDigits(ref rest, hex) : [];
        if (whole.IsEmpty && fraction.IsEmpty)
        {
            return null;
        }

        // The exponent counts bits in a hex number and digits in a decimal one.
        int perDigit = hex ? 4 : 1;
        string digits = string.Concat(whole, fraction).TrimStart('0');
        long order = TakeExponent(ref rest, hex ? "p" : "e") + ((long)perDigit * (digits.Length - fraction.Length));
        if (digits.Length == 0 || Math.Abs(order) > perDigit * OutOfRangeDigits)
        {
            return digits.Length == 0 || order < 0 ? zero : zero with { NotFinite = "inf" };
        }

        if (digits.Length > MostDigits)
        {
            digits = digits[..MostDigits] + (digits.AsSpan(MostDigits).ContainsAnyExcept('0') ? '1' : '0');
        }

        int exponent = (int)order - (perDigit * digits.Length);
        if (!hex && digits.Length <= DigitsInULong && exponent is <= 0 and >= -DigitsInULong)
        {
            return RoundShort(ulong.Parse(digits, CultureInfo.InvariantCulture), FloatDigits.PowerOfTen(-exponent), zero);
        }

        var number = BigInteger.Parse("0" + digits, hex ? NumberStyles.AllowHexSpecifier : NumberStyles.None, CultureInfo.InvariantCulture);
        BigInteger power = BigInteger.Pow(hex ? 2 : 10, Math.Abs(exponent));
        return exponent < 0 ? Round(number, power, zero) : Round(number * power, BigInteger.One, zero);
    }

    /// <summary>What <see cref="Round"/> gives, for the numbers that scripts really print.</summary>
    private static BinaryFloat RoundShort(ulong dividend, ulong divisor, BinaryFloat zero)
    {
        for (int shift = MantissaBits + BitOperations.Log2(divisor) - BitOperations.Log2(dividend); ; shift--)
        {
            (UInt128 mantissa, UInt128 remainder) = UInt128.DivRem((UInt128)dividend << shift, divisor);
            if (remainder * 2 > divisor || (remainder * 2 == divisor && UInt128.IsOddInteger(mantissa)))
            {
                mantissa++;
            }

            if (mantissa <= ulong.MaxValue)
            {
                return zero with { Mantissa = (ulong)mantissa, Exponent = -shift };
            }
        }
    }

    private static BinaryFloat Round(BigInteger dividend, BigInteger divisor, BinaryFloat zero)
    {
        int exponent = Math.Max(LowestExponent, (int)(dividend.GetBitLength() - divisor.GetBitLength()) - MantissaBits - 1);
        for (; exponent <= HighestExponent; exponent++)
        {
            BigInteger mantissa = FloatDigits.DivideRounding(dividend << Math.Max(0, -exponent), divisor << Math.Max(0, exponent));
            if (mantissa <= ulong.MaxValue)
            {
                return zero with { Mantissa = (ulong)mantissa, Exponent = exponent };
            }
        }

        return zero with { NotFinite = "inf" };
    }
}
