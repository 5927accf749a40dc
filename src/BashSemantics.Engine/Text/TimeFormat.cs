using System.Globalization;
using System.Text;

namespace BashSemantics.Engine.Text;

/// <summary>glibc's <c>strftime</c> in the C locale, and what GNU <c>date</c> adds to it.</summary>
internal sealed class TimeFormat
{
    private const int WidestField = 1 << 20;
    private const char NoFlag = '\0';

    private readonly long seconds;
    private readonly int nanoseconds;
    private readonly bool dateExtensions;
    private readonly ZoneOffset offset;
    private readonly CivilTime time;

    private TimeFormat(long seconds, int nanoseconds, Zone zone, bool dateExtensions)
    {
        this.seconds = seconds;
        this.nanoseconds = nanoseconds;
        this.dateExtensions = dateExtensions;
        offset = zone.At(seconds);
        time = CivilTime.FromSeconds(seconds + offset.Seconds);
    }

    private static DateTimeFormatInfo English => DateTimeFormatInfo.InvariantInfo;

    /// <summary><paramref name="dateExtensions"/> adds <c>%N</c>, <c>%q</c>, <c>%:z</c> and its kin, and the <c>+</c> flag.</summary>
    public static string Format(string format, long seconds, int nanoseconds, Zone zone, bool dateExtensions = false) =>
        new TimeFormat(seconds, nanoseconds, zone, dateExtensions).Expand(format);

    private string Expand(string format)
    {
        var text = new StringBuilder();
        for (int i = 0; i < format.Length;)
        {
            if (format[i] != '%')
            {
                text.Append(format[i++]);
                continue;
            }

            int start = i++;
            Directive directive = ReadDirective(format, ref i);
            text.Append((directive.IsValid ? Convert(directive) : null) ?? directive.Text(format[start..i]));
        }

        return text.ToString();
    }

    private Directive ReadDirective(string format, ref int i)
    {
        Directive directive = default;
        for (; i < format.Length && (format[i] is '_' or '-' or '0' or '^' or '#' || (dateExtensions && format[i] == '+')); i++)
        {
            directive = format[i] switch
            {
                '^' => directive with { Upper = true },
                '#' => directive with { SwapCase = true },
                char flag => directive with { Padding = flag },
            };
        }

        for (; i < format.Length && char.IsAsciiDigit(format[i]); i++)
        {
            directive = directive with { Width = Math.Min(WidestField, (directive.Width * 10) + (format[i] - '0')) };
        }

        char modifier = i < format.Length && format[i] is 'E' or 'O' ? format[i++] : NoFlag;
        int colons = dateExtensions ? format.AsSpan(i).IndexOfAnyExcept(':') : 0;
        colons = colons is > 0 and <= 3 && format[i + colons] == 'z' ? colons : 0;
        i += colons;
        return directive with
        {
            Modifier = modifier,
            Colons = colons,
            Letter = i < format.Length ? format[i++] : NoFlag,
            Width = dateExtensions && directive.Padding == '-' && i > 0 && format[i - 1] != 'N' ? 0 : directive.Width,
        };
    }

    private string? Convert(Directive d) => d.Letter switch
    {
        '%' => d.Text("%"),
        'n' => d.Text("\n"),
        't' => d.Text("\t"),
        'a' => d.Name(English.GetAbbreviatedDayName((DayOfWeek)time.DayOfWeek)),
        'A' => d.Name(English.GetDayName((DayOfWeek)time.DayOfWeek)),
        'b' or 'h' => d.Name(English.GetAbbreviatedMonthName(time.Month)),
        'B' => d.Name(English.GetMonthName(time.Month)),
        'p' => d.Capitals(time.Hour < 12 ? "AM" : "PM"),
        'P' => (d with { SwapCase = true }).Capitals(time.Hour < 12 ? "AM" : "PM"),
        'Z' => d.Capitals(offset.Abbreviation),
        'c' => d.Text(Expand("%a %b %e %H:%M:%S %-Y")),
        'D' or 'x' => d.Text(Expand("%m/%d/%y")),
        'F' when dateExtensions =>
            Year(d.Padding == NoFlag && d.Width == 0 ? d with { Padding = '+' } : d with { Width = d.Width - 6 }, time.Year)
            + Expand("-%m-%d"),
        'F' => d.Text(Expand("%Y-%m-%d")),
        'r' => d.Text(Expand("%I:%M:%S %p")),
        'R' => d.Text(Expand("%H:%M")),
        'T' or 'X' => d.Text(Expand("%H:%M:%S")),
        'Y' => Year(d, time.Year),
        'G' => Year(d, time.IsoWeek().Year),
        'C' => Year(d, CivilTime.FloorDivide(time.Year, 100).Quotient, digits: 2),
        'y' => Year(d, CivilTime.FloorDivide(time.Year, 100).Remainder, digits: 2),
        'g' => Year(d, CivilTime.FloorDivide(time.IsoWeek().Year, 100).Remainder, digits: 2),
        'm' => Number(d, time.Month, 2),
        'd' => Number(d, time.Day, 2),
        'e' => Number(d, time.Day, 2, '_'),
        'j' => Number(d, time.DayOfYear, 3),
        'H' => Number(d, time.Hour, 2),
        'k' => Number(d, time.Hour, 2, '_'),
        'I' => Number(d, ((time.Hour + 11) % 12) + 1, 2),
        'l' => Number(d, ((time.Hour + 11) % 12) + 1, 2, '_'),
        'M' => Number(d, time.Minute, 2),
        'S' => Number(d, time.Second, 2),
        's' => dateExtensions ? Number(d, seconds, 1) : d.Text(Integers.ToText(seconds)),
        'u' => Number(d, ((time.DayOfWeek + 6) % 7) + 1, 1),
        'w' => Number(d, time.DayOfWeek, 1),
        'U' => Number(d, (time.DayOfYear + 6 - time.DayOfWeek) / 7, 2),
        'W' => Number(d, (time.DayOfYear + 6 - ((time.DayOfWeek + 6) % 7)) / 7, 2),
        'V' => Number(d, time.IsoWeek().Week, 2),
        'z' => Offset(d),
        'q' when dateExtensions => Number(d, (time.Month + 2) / 3, 1),
        'N' when dateExtensions => Fraction(d),
        _ => null,
    };

    private string Number(Directive d, long value, int digits, char usualPadding = '0') =>
        Signed(d, value < 0 ? "-" : "", Integers.ToText(value).TrimStart('-'), digits, usualPadding);

    /// <summary>A width below the usual one narrows the field in <c>date</c>, and not in <c>strftime</c>.</summary>
    private string Signed(Directive d, string sign, string digits, int usualWidth, char usualPadding = '0')
    {
        int width = dateExtensions && d.Width > 0 ? d.Width : Math.Max(d.Width, usualWidth);
        return (d.Padding == NoFlag ? usualPadding : d.Padding) switch
        {
            '-' => d.Text(sign + digits),
            '_' => (sign + digits).PadLeft(width),
            _ => sign + digits.PadLeft(width - sign.Length, '0'),
        };
    }

    private string Year(Directive d, long year, int digits = 4)
    {
        d = d with { Width = Math.Max(0, d.Width) };
        return d.Padding == '+' && year >= 0 && Math.Max(d.Width, Integers.ToText(year).Length) > digits
            ? Signed(d, "+", Integers.ToText(year), digits)
            : Number(d, year, dateExtensions || d.Letter is 'y' or 'g' ? digits : 1);
    }

    private string Offset(Directive d)
    {
        string sign = offset.Seconds < 0 ? "-" : "+";
        int total = Math.Abs(offset.Seconds), hours = total / 3600, minutes = total / 60 % 60, rest = total % 60;
        // %:::z takes as many colons as the offset needs.
        int needed = (rest, minutes) switch { (not 0, _) => 2, (_, not 0) => 1, _ => 3 };
        int colons = d.Colons < 3 ? d.Colons : needed;
        return colons switch
        {
            0 when !dateExtensions => d.Text(sign) + Number(d, (hours * 100) + minutes, 4),
            0 => Signed(d, sign, Integers.ToText((hours * 100) + minutes), 5),
            1 => Signed(d, sign, $"{hours}:{minutes:00}", 6),
            2 => Signed(d, sign, $"{hours}:{minutes:00}:{rest:00}", 9),
            _ => Signed(d, sign, Integers.ToText(hours), 3),
        };
    }

    /// <summary>The width is the number of decimal places, and the padding goes on the right.</summary>
    private string Fraction(Directive d)
    {
        const int allPlaces = 9;
        int places = d.Width > 0 ? d.Width : allPlaces;
        string digits = Integers.ToText(nanoseconds).PadLeft(allPlaces, '0')[..Math.Min(places, allPlaces)];
        digits = digits[0] + digits[1..].TrimEnd('0');
        return d.Padding == '-' && d.Width > 0 ? digits : digits.PadRight(places, d.Padding == '_' ? ' ' : '0');
    }

    private readonly record struct Directive(char Letter, char Padding, bool Upper, bool SwapCase, int Width, char Modifier, int Colons)
    {
        public bool IsValid => Modifier == NoFlag || !(Modifier == 'E' ? "aAbBdDeFgGhHIjklmMSUVwW" : "aAcDFxXY").Contains(Letter);

        public string Text(string text) => (Upper ? AsciiUpper(text) : text).PadLeft(Width, Padding is '0' or '+' ? '0' : ' ');

        public string Name(string text) => Text(SwapCase ? AsciiUpper(text) : text);

        public string Capitals(string text) => SwapCase ? (this with { Upper = false }).Text(text.ToLowerInvariant()) : Text(text);

        private static string AsciiUpper(string text) => ByteString.IsAscii(text) ? text.ToUpperInvariant() : text;
    }
}
