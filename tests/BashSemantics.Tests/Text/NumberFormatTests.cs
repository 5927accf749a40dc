using BashSemantics.Engine.Text;

namespace BashSemantics.Tests.Text;

/// <summary>The expected values are those of glibc's <c>printf</c>, and of bash's for long doubles.</summary>
public sealed class NumberFormatTests
{
    [Theory]
    [InlineData("0", 6, -1, 'd', -42, "-00042")]
    [InlineData("0+", 6, 3, 'd', 42, "  +042")]
    [InlineData("", 0, 0, 'd', 0, "")]
    [InlineData("#", 0, 0, 'o', 0, "0")]
    [InlineData("#-", 6, -1, 'X', 255, "0XFF  ")]
    [InlineData("+", 0, -1, 'u', -1, "18446744073709551615")]
    [InlineData("", 0, -1, 'i', long.MinValue, "-9223372036854775808")]
    public void Integers(string flags, int width, int precision, char conversion, long value, string expected) =>
        Assert.Equal(expected, NumberFormat.Integer(value, Spec(flags, width, precision, conversion)));

    [Theory]
    [InlineData("", 0, 0, 'f', 2.5, "2")]
    [InlineData("", 0, 2, 'f', 0.375, "0.38")]
    [InlineData("", 0, 20, 'f', 0.1, "0.10000000000000000555")]
    [InlineData("", 0, 0, 'f', 1e23, "99999999999999991611392")]
    [InlineData("0", 12, 2, 'E', -9.999, "-0001.00E+01")]
    [InlineData("", 0, -1, 'g', 100000, "100000")]
    [InlineData("", 0, -1, 'g', 999999.5, "1e+06")]
    [InlineData("#", 0, -1, 'g', 0.0001, "0.000100000")]
    [InlineData("", 0, -1, 'g', double.Epsilon, "4.94066e-324")]
    [InlineData("", 0, -1, 'a', 0.1, "0x1.999999999999ap-4")]
    [InlineData("0", 6, -1, 'F', double.NegativeInfinity, "  -INF")]
    public void Doubles(string flags, int width, int precision, char conversion, double value, string expected) =>
        Assert.Equal(expected, NumberFormat.Float(value, Spec(flags, width, precision, conversion)));

    [Theory]
    [InlineData(25, 'f', "0.1", "0.1000000000000000000013553", 3)]
    [InlineData(-1, 'a', "1", "0x8p-3", 1)]
    [InlineData(0, 'a', "15.9", "0x1p+4", 4)]
    [InlineData(-1, 'g', " -0x1.8p3x", "-12", 9)]
    [InlineData(-1, 'g', "1e4932", "1e+4932", 6)]
    [InlineData(-1, 'g', "1e99999999999999999999", "inf", 22)]
    [InlineData(-1, 'g', "1e+", "1", 1)]
    [InlineData(-1, 'g', "0x", "0", 1)]
    [InlineData(-1, 'g', "0x.", "0", 1)]
    [InlineData(-1, 'g', "-.", "0", 0)]
    [InlineData(-1, 'G', "nan(1)", "NAN", 6)]
    public void Long_doubles(int precision, char conversion, string text, string expected, int expectedUsed) =>
        Assert.Equal((expected, expectedUsed), (NumberFormat.LongDouble(text, Spec("", 0, precision, conversion), out int used), used));

    private static FormatSpec Spec(string flags, int width, int precision, char conversion) =>
        new(conversion, flags.Contains('-'), flags.Contains('+'), flags.Contains(' '), flags.Contains('#'), flags.Contains('0'), width,
            precision);
}
