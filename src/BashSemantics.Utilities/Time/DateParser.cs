namespace BashSemantics.Utilities.Time;

/// <summary>
/// Reads the dates of <c>date -d</c>: calendar dates, times, zones, weekdays and shifts such as <c>2 days ago</c>, in any order.
/// Each <c>Take</c> method returns false if the text is not what it reads.
/// </summary>
internal sealed class DateParser
{
    private const int SecondsInHour = 3600;

    private readonly DateTokens tokens;
    private readonly DateItems items = new();

    private DateParser(string text) => tokens = new DateTokens(text);

    public static Moment? Parse(string text, Moment now, Zone zone)
    {
        text = text.Trim();
        if (text.StartsWith("TZ=\"", StringComparison.Ordinal) && text.IndexOf('"', 4) is > 0 and int close)
        {
            zone = Zone.FromTz(text[4..close]);
            text = text[(close + 1)..].TrimStart();
        }

        if (text.StartsWith('@'))
        {
            return ParseEpochSeconds(text[1..]);
        }

        var parser = new DateParser(text);
        while (!parser.tokens.AtEnd)
        {
            if (!parser.TakeItem())
            {
                return null;
            }
        }

        return parser.items.Resolve(now, zone);
    }

    private static Moment? ParseEpochSeconds(string text)
    {
        const NumberStyles Style = NumberStyles.AllowLeadingWhite | NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint;
        if (!decimal.TryParse(text.Replace(',', '.'), Style, CultureInfo.InvariantCulture, out decimal seconds)
            || Math.Abs(seconds) >= 6e16m)
        {
            return null;
        }

        decimal whole = Math.Floor(seconds);
        return new Moment((long)whole, (int)((seconds - whole) * Clock.NanosecondsPerSecond));
    }

    private static long FullYear(string digits)
    {
        long year = long.Parse(digits, CultureInfo.InvariantCulture);
        if (digits.Length != 2)
        {
            return year;
        }

        return year < 69 ? 2000 + year : 1900 + year;
    }

    private bool TakeItem()
    {
        if (tokens.Peek() is "+" or "-")
        {
            return TakeSignedShift();
        }

        if (tokens.Number() is long number)
        {
            return TakeItemWithNumber(number);
        }

        if (DateWords.ZoneHours(tokens.Peek()) is double hours)
        {
            return TakeZone(hours);
        }

        if (DateWords.DaysFromToday(tokens.Peek()) is int days)
        {
            tokens.Skip();
            items.AddShift(new DateShift(Days: 1), days);
            return true;
        }

        if (DateWords.Ordinal(tokens.Peek()) is int ordinal)
        {
            tokens.Skip();
            return TakeWeekday(ordinal) || TakeShift(ordinal);
        }

        return TakeWeekday(0) || TakeShift(1) || TakeDate();
    }

    private bool TakeItemWithNumber(long number)
    {
        if (tokens.Peek(1) is ":" or "am" or "pm")
        {
            return TakeTime(number);
        }

        if (DateWords.Unit(tokens.Peek(1)) is null && DateWords.Weekday(tokens.Peek(1)) is null)
        {
            return TakeDate() || TakeLoneNumber(number);
        }

        tokens.Skip();
        return TakeShift(number) || TakeWeekday(number);
    }

    private bool TakeSignedShift()
    {
        int sign = tokens.Peek() == "-" ? -1 : 1;
        tokens.Skip();
        return tokens.TakeNumber() is long count && TakeShift(sign * count);
    }

    private bool TakeShift(long count)
    {
        if (DateWords.Unit(tokens.Peek()) is not { } unit)
        {
            return false;
        }

        tokens.Skip();
        items.AddShift(unit, tokens.Take("ago") ? -count : count);
        tokens.Take("hence");
        return true;
    }

    private bool TakeWeekday(long ordinal)
    {
        if (DateWords.Weekday(tokens.Peek()) is not int day)
        {
            return false;
        }

        tokens.Skip();
        tokens.Take(",");
        items.Weekday = (day, ordinal);
        return true;
    }

    private bool TakeZone(double hours)
    {
        if (items.Offset is not null)
        {
            return false;
        }

        tokens.Skip();
        if (tokens.Take("dst"))
        {
            hours++;
        }

        // In `UTC +1 day` the sign belongs to the shift.
        long correction = DateWords.Unit(tokens.Peek(2)) is null ? TakeOffset() ?? 0 : 0;
        items.Offset = (long)(hours * SecondsInHour) + correction;
        return true;
    }

    private bool TakeTime(long hour)
    {
        tokens.Skip();
        long? minute = tokens.Take(":") ? tokens.TakeNumber() : 0;
        long? second = tokens.Take(":") ? tokens.TakeNumber() : 0;
        int nanoseconds = TakeFraction();
        if (minute is null || second is null || items.Time is not null)
        {
            return false;
        }

        if (tokens.Peek() is "am" or "pm")
        {
            if (hour is < 1 or > 12)
            {
                return false;
            }

            hour = (hour % 12) + (tokens.Peek() == "pm" ? 12 : 0);
            tokens.Skip();
        }
        else if (TakeOffset() is long offset)
        {
            // A sign after a time starts a zone, even in `10:00 +1 hour`.
            items.Offset = offset;
        }

        items.Time = new TimeOfDay(hour, minute.Value, second.Value, nanoseconds);
        return Math.Abs(items.Offset ?? 0) <= CivilTime.SecondsInDay;
    }

    private int TakeFraction()
    {
        if (tokens.Peek() is not ("." or ",") || tokens.Peek(1) is not ([>= '0' and <= '9', ..] and var digits))
        {
            return 0;
        }

        tokens.Skip(2);
        return int.Parse(digits.PadRight(9, '0')[..9], CultureInfo.InvariantCulture);
    }

    /// <summary>Reads <c>+1</c>, <c>+0130</c> or <c>+01:30</c> as seconds.</summary>
    private long? TakeOffset()
    {
        if (tokens.Peek() is not ("+" or "-") || tokens.Number(1) is not long number)
        {
            return null;
        }

        int sign = tokens.Peek() == "-" ? -1 : 1;
        bool onlyHours = tokens.Peek(1).Length <= 2;
        tokens.Skip(2);
        long minutes = onlyHours ? number * 60 : (number / 100 * 60) + (number % 100);
        if (tokens.Peek() == ":" && tokens.Number(1) is long rest)
        {
            tokens.Skip(2);
            minutes = (number * 60) + rest;
        }

        return sign * minutes * 60;
    }

    private bool TakeDate()
    {
        if (FindDateLayout() is not { } layout || items.Date is not null)
        {
            return false;
        }

        long? month = tokens.Number(layout.MonthAt) ?? DateWords.Month(tokens.Peek(layout.MonthAt));
        if (month is null || tokens.Number(layout.DayAt) is not long day)
        {
            return false;
        }

        if (layout.YearAt is int yearAt)
        {
            if (tokens.Number(yearAt) is null)
            {
                return false;
            }

            items.Year = FullYear(tokens.Peek(yearAt));
        }

        items.Date = (month.Value, day);
        tokens.Skip(layout.Length);
        tokens.Take("t");
        return true;
    }

    private DateLayout? FindDateLayout()
    {
        bool IsMonth(int at) => DateWords.Month(tokens.Peek(at)) is not null;
        bool IsYear(int at) => tokens.Number(at) is not null && tokens.Peek(at + 1) != ":" && DateWords.Unit(tokens.Peek(at + 1)) is null;
        string mark = tokens.Peek(1);
        bool hasThreeParts = tokens.Peek(3) == mark && tokens.Number(4) is not null;
        return mark switch
        {
            // 4-Mar-2021
            "-" when hasThreeParts && IsMonth(2) => new DateLayout(MonthAt: 2, DayAt: 0, YearAt: 4, Length: 5),
            // 2021-03-04 and 2021/03/04
            "-" or "/" when hasThreeParts && !IsMonth(0) && (mark == "-" || tokens.Peek().Length >= 4) =>
                new DateLayout(MonthAt: 2, DayAt: 4, YearAt: 0, Length: 5),
            // Mar-4-2021 and 3/4/2021
            "-" or "/" when hasThreeParts => new DateLayout(MonthAt: 0, DayAt: 2, YearAt: 4, Length: 5),
            "/" => new DateLayout(MonthAt: 0, DayAt: 2, YearAt: null, Length: 3),
            // 4 March 2021
            _ when IsMonth(1) && IsYear(2) => new DateLayout(MonthAt: 1, DayAt: 0, YearAt: 2, Length: 3),
            _ when IsMonth(1) => new DateLayout(MonthAt: 1, DayAt: 0, YearAt: null, Length: 2),
            // March 4, 2021
            _ when IsMonth(0) && tokens.Peek(2) == "," && IsYear(3) => new DateLayout(MonthAt: 0, DayAt: 1, YearAt: 3, Length: 4),
            _ when IsMonth(0) => new DateLayout(MonthAt: 0, DayAt: 1, YearAt: null, Length: 2),
            _ => null,
        };
    }

    /// <summary>A year if one is missing, else <c>YYYYMMDD</c> if it is long, else <c>HHMM</c> or <c>HH</c>.</summary>
    private bool TakeLoneNumber(long number)
    {
        string digits = tokens.Peek();
        if (items.Date is not null && items.Year is null && (items.Time is not null || digits.Length > 2))
        {
            items.Year = FullYear(digits);
        }
        else if (digits.Length > 4 && items.Date is null)
        {
            items.Year = FullYear(digits[..^4]);
            items.Date = (number / 100 % 100, number % 100);
        }
        else if (items.Time is null)
        {
            items.Time = digits.Length <= 2 ? new TimeOfDay(number) : new TimeOfDay(number / 100, number % 100);
        }
        else
        {
            return false;
        }

        tokens.Skip();
        tokens.Take("t");
        return true;
    }

    /// <summary>Where among the next tokens the parts of a date are, and how many tokens it takes.</summary>
    private sealed record DateLayout(int MonthAt, int DayAt, int? YearAt, int Length);
}
