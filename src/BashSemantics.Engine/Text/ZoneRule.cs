namespace BashSemantics.Engine.Text;

/// <summary>A zone in POSIX's notation, such as <c>UTC-3</c> or <c>CET-1CEST,M3.5.0,M10.5.0/3</c>. What cannot be read is UTC.</summary>
internal sealed class ZoneRule
{
    private const int Hour = 3600, UsualChangeTime = 2 * Hour;

    private readonly ZoneOffset standard;
    private readonly ZoneOffset? daylight;

    // Without dates, the rules of the United States apply.
    private readonly Change start = new('M', 3, 2, 0, UsualChangeTime), end = new('M', 11, 1, 0, UsualChangeTime);

    public ZoneRule(ReadOnlySpan<char> text)
    {
        string name = TakeName(ref text);
        int? west = name.Length > 0 ? TakeTime(ref text) : null;
        HasOffset = west is not null;
        standard = new ZoneOffset(-west ?? 0, name);
        if (HasOffset && TakeName(ref text) is { Length: > 0 } summerName)
        {
            daylight = new ZoneOffset(-TakeTime(ref text) ?? standard.Seconds + Hour, summerName, IsDaylight: true);
            start = TakeChange(ref text) ?? start;
            end = TakeChange(ref text) ?? end;
        }
    }

    /// <summary>False for a bare name, which is more likely one from the database.</summary>
    public bool HasOffset { get; }

    public ZoneOffset At(long seconds)
    {
        if (daylight is not { } summer)
        {
            return standard;
        }

        long year = CivilTime.FromSeconds(seconds + standard.Seconds).Year;
        long from = start.LocalTimeIn(year) - standard.Seconds, until = end.LocalTimeIn(year) - summer.Seconds;
        bool isSummer = from <= until ? seconds >= from && seconds < until : seconds >= from || seconds < until;
        return isSummer ? summer : standard;
    }

    private static bool Take(ref ReadOnlySpan<char> text, char expected)
    {
        bool found = !text.IsEmpty && text[0] == expected;
        if (found)
        {
            text = text[1..];
        }

        return found;
    }

    private static string TakeName(ref ReadOnlySpan<char> text)
    {
        const int shortest = 3;
        bool quoted = Take(ref text, '<');
        int length = 0;
        while (length < text.Length && (quoted ? text[length] != '>' : char.IsAsciiLetter(text[length])))
        {
            length++;
        }

        string name = length < shortest ? "" : text[..length].ToString();
        text = text[length..];
        Take(ref text, '>');
        return name;
    }

    private static int? TakeNumber(ref ReadOnlySpan<char> text)
    {
        int? number = null;
        for (; !text.IsEmpty && char.IsAsciiDigit(text[0]); text = text[1..])
        {
            number = Math.Min(999, ((number ?? 0) * 10) + (text[0] - '0'));
        }

        return number;
    }

    private static int? TakeNumberAfter(char separator, ref ReadOnlySpan<char> text) =>
        Take(ref text, separator) ? TakeNumber(ref text) : null;

    private static int? TakeTime(ref ReadOnlySpan<char> text)
    {
        int sign = !Take(ref text, '+') && Take(ref text, '-') ? -1 : 1;
        int? hours = TakeNumber(ref text);
        int minutes = TakeNumberAfter(':', ref text) ?? 0;
        int seconds = TakeNumberAfter(':', ref text) ?? 0;
        return sign * ((hours * Hour) + (minutes * 60) + seconds);
    }

    private static Change? TakeChange(ref ReadOnlySpan<char> text)
    {
        Take(ref text, ',');
        char form = text is ['M' or 'J', ..] ? text[0] : 'n';
        if (form != 'n')
        {
            text = text[1..];
        }

        if (TakeNumber(ref text) is not int number)
        {
            return null;
        }

        int week = TakeNumberAfter('.', ref text) ?? 1, weekday = TakeNumberAfter('.', ref text) ?? 0;
        return new Change(form, number, week, weekday, (Take(ref text, '/') ? TakeTime(ref text) : null) ?? UsualChangeTime);
    }

    /// <summary>
    /// <c>Mmonth.week.weekday</c>, where week 5 is the last; <c>Jday</c>, which never counts 29 February; or a day from 0.
    /// </summary>
    private readonly record struct Change(char Form, int Number, int Week, int Weekday, int Time)
    {
        private const int DaysBeforeMarch = 59;

        public long LocalTimeIn(long year) => Time + Form switch
        {
            'M' => WeekdayIn(year),
            'J' when Number > DaysBeforeMarch => CivilTime.ToSeconds(year, 3, Number - DaysBeforeMarch),
            'J' => CivilTime.ToSeconds(year, 1, Number),
            _ => CivilTime.ToSeconds(year, 1, Number + 1),
        };

        private long WeekdayIn(long year)
        {
            int firstWeekday = CivilTime.FromSeconds(CivilTime.ToSeconds(year, Number, 1)).DayOfWeek;
            long day = CivilTime.ToSeconds(year, Number, 1 + ((Weekday - firstWeekday + 7) % 7) + (7 * (Week - 1)));
            return day < CivilTime.ToSeconds(year, Number + 1, 1) ? day : day - (7 * CivilTime.SecondsInDay);
        }
    }
}
