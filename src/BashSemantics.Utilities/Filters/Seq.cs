using System.Numerics;

namespace BashSemantics.Utilities.Filters;

/// <summary><c>seq</c>: prints a sequence of numbers. It counts in exact decimals, so steps such as 0.1 never drift.</summary>
internal sealed class Seq() : Utility("+f|format= s|separator= w|equal-width")
{
    private const int MostPlaces = 5000;

    /// <summary><paramref name="Digits"/> over ten to the <paramref name="Places"/>.</summary>
    private readonly record struct Fixed(BigInteger Digits, int Places)
    {
        public BigInteger With(int places) =>
            places >= Places ? Digits * BigInteger.Pow(10, places - Places) : Digits / BigInteger.Pow(10, Places - places);
    }

    /// <summary>A negative number is not a flag.</summary>
    protected override List<string> Arguments()
    {
        List<string> arguments = base.Arguments();
        int at = 0;
        while (at < arguments.Count && arguments[at] is ['-', not ('.' or (>= '0' and <= '9')), ..] and not "--")
        {
            at += arguments[at] is "-f" or "-s" or "--format" or "--separator" or "-ws" ? 2 : 1;
        }

        return at < arguments.Count && arguments[at] != "--" ? [.. arguments[..at], "--", .. arguments[at..]] : arguments;
    }

    protected override void Run()
    {
        RequireOperands(1, 3);
        string first = Operands.Count > 1 ? Operands[0] : "1";
        string step = Operands.Count > 2 ? Operands[1] : "1";
        string last = Operands[^1];
        string separator = Options.Value("s") ?? "\n";
        if (Options.Has("f") && Options.Has("w"))
        {
            throw UtilityException.Usage("format string may not be specified when printing equal width strings");
        }

        bool printed;
        if (!Options.HasAny("f", "w") && TryParseSmall(first, out long from) && TryParseSmall(step, out long by)
            && TryParseSmall(last, out long to) && by != 0)
        {
            printed = WriteIntegers(from, by, to, separator);
        }
        else
        {
            printed = WriteDecimals(first, step, last, separator);
        }

        if (printed)
        {
            Out.Write('\n');
        }
    }

    private static bool TryParseSmall(string text, out long value) => Numbers.TryParse(text, out value) && text.Length < 19;

    private static string Show(Fixed number, int width)
    {
        string sign = number.Digits.Sign < 0 ? "-" : "";
        string digits = BigInteger.Abs(number.Digits).ToString(CultureInfo.InvariantCulture).PadLeft(number.Places + 1, '0');
        return sign + (number.Places == 0 ? digits : digits.Insert(digits.Length - number.Places, "."))
            .PadLeft(Math.Max(0, width - sign.Length), '0');
    }

    private bool WriteIntegers(long first, long step, long last, string separator)
    {
        long value = first;
        for (; step > 0 ? value <= last : value >= last; value += step)
        {
            if (value != first)
            {
                Out.Write(separator);
            }

            Out.WriteNumber(value);
        }

        return value != first;
    }

    private Fixed Parse(string text)
    {
        if (text is ['0', 'x' or 'X', ..] && Numbers.TryParseAnyBase(text, out long hexadecimal))
        {
            return new Fixed(hexadecimal, 0);
        }

        FloatText.ParsePrefix(text, out int length);
        string[] parts = text.Split('e', 'E');
        long exponent = 0;
        if (length == 0 || length < text.Length
            || (parts.Length > 1 && !(Numbers.TryParse(parts[1], out exponent) && exponent is > -MostPlaces and < MostPlaces)))
        {
            throw UtilityException.Usage($"invalid floating point argument: {Quote(text)}");
        }

        int places = (parts[0].Contains('.') ? parts[0].Length - parts[0].IndexOf('.') - 1 : 0) - (int)exponent;
        var number = new Fixed(BigInteger.Parse(parts[0].Replace(".", ""), CultureInfo.InvariantCulture), places);
        return places < 0 ? new Fixed(number.With(0), 0) : number;
    }

    private Func<string, string> ParseFormat(string format)
    {
        string masked = format.Replace("%%", "__");
        int percent = masked.IndexOf('%');
        int end = percent + 1;
        FormatSpec spec = Directive.Take(format, ref end);
        if (percent < 0 || !"aAeEfFgG".Contains(spec.Conversion) || masked.IndexOf('%', end) >= 0
            || spec is not { Width: >= 0, Precision: >= -1 })
        {
            throw new UtilityException($"format {Quote(format)} must have one floating-point directive");
        }

        return number =>
                format[..percent].Replace("%%", "%") + NumberFormat.LongDouble(number, spec, out _) + format[end..].Replace("%%", "%");
    }

    private bool WriteDecimals(string firstText, string stepText, string lastText, string separator)
    {
        Fixed first = Parse(firstText);
        Fixed step = Parse(stepText);
        Fixed? last = lastText.TrimStart('+').ToLowerInvariant() is "inf" or "infinity" ? null : Parse(lastText);
        if (step.Digits.IsZero)
        {
            throw UtilityException.Usage($"invalid Zero increment value: {Quote(stepText)}");
        }

        int places = Math.Max(first.Places, step.Places);
        int finest = Math.Max(places, last?.Places ?? 0);
        int width = 0;
        if (Options.Has("w"))
        {
            width = Math.Max(Width(first, firstText, places), last is null ? 0 : Width(last.Value, lastText, places));
        }

        Func<string, string> format = Options.Value("f") is { } given ? ParseFormat(given) : text => text;
        BigInteger stride = step.With(places);
        BigInteger? end = last?.With(finest);
        bool printed = false;
        var value = new Fixed(first.With(places), places);
        while (end is null || (value.With(finest) - end.Value).Sign != stride.Sign)
        {
            if (printed)
            {
                Out.Write(separator);
            }

            Out.Write(format(Show(value, width)));
            printed = true;
            value = value with { Digits = value.Digits + stride };
        }

        return printed;
    }

    /// <summary>Zeros that the operand was written with count.</summary>
    private static int Width(Fixed number, string text, int places)
    {
        int whole = text.TrimStart('+').Split('.', 'e')[0].Length;
        return Math.Max(Show(new Fixed(number.With(places), places), 0).Length, places > 0 ? whole + 1 + places : whole);
    }
}
