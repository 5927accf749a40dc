using System.Numerics;

namespace BashSemantics.Utilities.Bc;

/// <summary>The functions of <c>bc -l</c>, by their series in fixed point with digits to spare.</summary>
internal sealed class MathLibrary(int precision, CancellationToken cancellation)
{
    private const int SpareDigits = 20;

    private readonly BigInteger one = BcNumber.Ten(precision);

    private BigInteger Pi => 4 * Arctangent(one);

    /// <summary>Null if there is no such function.</summary>
    public static BcNumber? Call(string name, BcNumber[] arguments, int scale, CancellationToken cancellation)
    {
        if (name is not ("s" or "c" or "a" or "l" or "e" or "j") || arguments.Length != (name == "j" ? 2 : 1))
        {
            return null;
        }

        BcNumber argument = arguments[^1];
        if (name == "l" && argument.Digits <= 0)
        {
            return new BcNumber(1 - BcNumber.Ten(scale)).At(scale);
        }

        // The terms of these two grow to about e^x before they shrink.
        int growth = name is "e" or "j" ? (int)BigInteger.Min(BigInteger.Abs(argument.Whole) / 2, BcNumber.MostDigits) : 0;
        int precision = scale + argument.Length + growth + SpareDigits;
        var library = new MathLibrary(precision, cancellation);
        BigInteger x = argument.At(precision).Digits;
        BigInteger result = name switch
        {
            "s" => library.Wave(x, firstPower: 1),
            "c" => library.Wave(x, firstPower: 0),
            "a" => library.Arctangent(x),
            "l" => library.Logarithm(x),
            "e" => library.Exponential(x),
            _ => library.Bessel((int)BigInteger.Clamp(arguments[0].Whole, short.MinValue, short.MaxValue), x),
        };

        // With π cut short, s(π/2) and c(π) miss 1 only far beyond the scale, and are to be 1.
        BigInteger nudge = name is "s" or "c" ? result.Sign * BcNumber.Ten(precision - scale - 4) : 0;
        return new BcNumber(result + nudge, precision).At(scale);
    }

    /// <summary>Sums until a term is too small to count. <paramref name="next"/> gets the last term and its number, from 1.</summary>
    private BigInteger Series(BigInteger first, Func<BigInteger, long, BigInteger> next)
    {
        BigInteger sum = 0;
        for ((BigInteger term, long count) = (first, 1); !term.IsZero; term = next(term, count++))
        {
            cancellation.ThrowIfCancellationRequested();
            sum += term;
        }

        return sum;
    }

    private BigInteger Wave(BigInteger x, int firstPower)
    {
        x %= 2 * Pi;
        BigInteger square = x * x / one;
        return Series(firstPower == 1 ? x : one, (term, n) => -term * square / one / (((2 * n) + firstPower) * ((2 * n) + firstPower - 1)));
    }

    /// <summary>x + s x³/3 + x⁵/5 + s x⁷/7..., where s is the sign.</summary>
    private BigInteger OddSeries(BigInteger x, int sign)
    {
        BigInteger square = sign * x * x / one;
        return Series(x, (term, n) => term * square / one * ((2 * n) - 1) / ((2 * n) + 1));
    }

    private BigInteger Arctangent(BigInteger x)
    {
        const int Halvings = 4;
        for (int i = 0; i < Halvings; i++)
        {
            x = x * one / (one + BcNumber.Root((one * one) + (x * x)));
        }

        return OddSeries(x, -1) << Halvings;
    }

    private BigInteger Logarithm(BigInteger x)
    {
        int roots = 0;
        for (; BigInteger.Abs(x - one) > one / 10; roots++)
        {
            x = BcNumber.Root(x * one);
        }

        return OddSeries((x - one) * one / (x + one), 1) << (roots + 1);
    }

    private BigInteger Exponential(BigInteger x) => x < 0 ? one * one / Exponential(-x) : Series(one, (term, n) => term * x / one / n);

    private BigInteger Bessel(int order, BigInteger x)
    {
        BigInteger first = one, square = x * x / one / 4;
        for (int i = 1; i <= Math.Abs(order); i++)
        {
            first = first * x * Math.Sign(order) / one / (2 * i);
        }

        return Series(first, (term, n) => -term * square / one / (n * (n + Math.Abs(order))));
    }
}
