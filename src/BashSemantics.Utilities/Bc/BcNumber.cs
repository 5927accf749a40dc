using System.Numerics;

namespace BashSemantics.Utilities.Bc;

/// <summary>Stops the statement that is running. <c>bc</c> goes on with the next line.</summary>
internal sealed class BcException(string message) : Exception(message);

/// <summary><paramref name="Digits"/> divided by ten to the power of <paramref name="Scale"/>. Every operation truncates.</summary>
internal readonly record struct BcNumber(BigInteger Digits, int Scale = 0)
{
    /// <summary>One operation on more digits than this could not be cancelled for minutes.</summary>
    public const int MostDigits = 2_000_000;

    public bool IsZero => Digits.IsZero;

    public BigInteger Whole => At(0).Digits;

    public int Length => Math.Max(BigInteger.Abs(Digits).ToString(CultureInfo.InvariantCulture).Length, Scale);

    public static implicit operator BcNumber(bool value) => new(value ? 1 : 0);

    public static BcNumber operator -(BcNumber x) => x with { Digits = -x.Digits };

    public static BcNumber operator +(BcNumber x, BcNumber y)
    {
        int scale = Math.Max(x.Scale, y.Scale);
        return new BcNumber(x.At(scale).Digits + y.At(scale).Digits, scale);
    }

    public static BigInteger Ten(long power) => BigInteger.Pow(10, (int)Checked(power));

    /// <summary>A lone digit has its own value in any base, and in a longer number none exceeds the base's largest.</summary>
    public static BcNumber Parse(string text, int radix)
    {
        int point = text.IndexOf('.'), scale = point < 0 ? 0 : text.Length - point - 1;
        string digits = text.Replace(".", "");
        BigInteger value = 0;
        foreach (char digit in digits)
        {
            value = (value * radix) + Math.Min(digit <= '9' ? digit - '0' : digit - 'A' + 10, text.Length == 1 ? int.MaxValue : radix - 1);
        }

        return new BcNumber(radix == 10 ? value : value * Ten(scale) / BigInteger.Pow(radix, scale), scale);
    }

    public BcNumber At(int scale) => (scale - Scale) switch
    {
        0 => this,
        > 0 and int more => new BcNumber(Digits * Ten(more), scale),
        int fewer => new BcNumber(Digits / Ten(-fewer), scale),
    };

    public int CompareTo(BcNumber other) => (this + -other).Digits.Sign;

    public BcNumber Times(BcNumber other, int scale)
    {
        Checked((Digits.GetBitLength() + other.Digits.GetBitLength()) / 4);
        var exact = new BcNumber(Digits * other.Digits, Scale + other.Scale);
        return exact.At(Math.Min(exact.Scale, Math.Max(scale, Math.Max(Scale, other.Scale))));
    }

    public BcNumber Over(BcNumber other, int scale) =>
        other.IsZero ? throw new BcException("Divide by zero") : new BcNumber(At(scale + other.Scale).Digits / other.Digits, scale);

    public BcNumber Modulo(BcNumber other, int scale) =>
        other.IsZero ? throw new BcException("Modulo by zero") : this + -Over(other, scale).Times(other, scale + other.Scale);

    public BcNumber Power(BigInteger exponent, int scale)
    {
        int count = BigInteger.Abs(exponent) <= int.MaxValue
            ? (int)BigInteger.Abs(exponent)
            : throw new BcException("exponent too large in raise");
        Checked(Math.Max(0, BigInteger.Abs(Digits).GetBitLength() - 1) * count / 4);
        var exact = new BcNumber(BigInteger.Pow(Digits, count), (int)Checked((long)Scale * count));
        return exponent < 0 ? new BcNumber(1).Over(exact, scale) : exact.At(Math.Min(exact.Scale, Math.Max(scale, Scale)));
    }

    public BcNumber SquareRoot(int scale)
    {
        if (Digits < 0)
        {
            throw new BcException("Square root of a negative number");
        }

        scale = Math.Max(scale, Scale);
        return IsZero || CompareTo(true) == 0 ? At(0) : new BcNumber(Root(At(2 * scale).Digits), scale);
    }

    /// <summary>By Newton's method, from above.</summary>
    public static BigInteger Root(BigInteger value)
    {
        BigInteger root = BigInteger.One << (int)((value.GetBitLength() / 2) + 1);
        for (BigInteger next; (next = (root + (value / root)) >> 1) < root;)
        {
            root = next;
        }

        return root;
    }

    public string ToText(int radix)
    {
        if (IsZero)
        {
            return "0";
        }

        string sign = Digits < 0 ? "-" : "";
        if (radix == 10)
        {
            string digits = BigInteger.Abs(Digits).ToString(CultureInfo.InvariantCulture).PadLeft(Scale, '0');
            return sign + (Scale == 0 ? digits : digits.Insert(digits.Length - Scale, "."));
        }

        // Above 16, each digit is a decimal number after a space.
        string Digit(BigInteger value) =>
            radix <= 16 ? $"{(int)value:X}" : " " + Numbers.Text((int)value).PadLeft(Numbers.Text(radix - 1).Length, '0');
        BigInteger unit = Ten(Scale);
        (BigInteger whole, BigInteger fraction) = BigInteger.DivRem(BigInteger.Abs(Digits), unit);
        Stack<string> before = [];
        for (; whole > 0; whole /= radix)
        {
            before.Push(Digit(whole % radix));
        }

        var after = new StringBuilder();
        for (BigInteger reach = 1; reach < unit; reach *= radix)
        {
            (BigInteger digit, fraction) = BigInteger.DivRem(fraction * radix, unit);
            after.Append(Digit(digit));
        }

        return sign + string.Concat(before) + (Scale > 0 ? "." + after.ToString().TrimStart(' ') : "");
    }

    private static long Checked(long digits) => digits <= MostDigits ? digits : throw new BcException("number too large");
}
