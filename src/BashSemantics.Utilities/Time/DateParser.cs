namespace BashSemantics.Utilities.Time;

/// <summary>
/// Reads the dates of <c>date -d</c>: calendar dates, times, zones, weekdays and shifts such as <c>2 days ago</c>, in any order.
/// </summary>
internal sealed class DateParser
{
    private const int LongestNumber = 10;

    private readonly List<string> tokens = [];
    private readonly DateItems items = new();
    private int next;

    private DateParser(string text)
    {
        for (int at = 0; at < text.Length;)
        {
            int start = at;
            Func<char, bool> continues;
            if (char.IsAsciiLetter(text[at]))
            {
                continues = c =>
                    char.IsAsciiLetter(c) || c == '.';
            }
            else if (char.IsAsciiDigit(text[at]))
            {
                continues = char.IsAsciiDigit;
            }
            else
            {
                continues = _ => false;
            }

            for (at++; at < text.Length && continues(text[at]);)
            {
                at++;
            }

            if (!char.IsWhiteSpace(text[start]))
            {
                tokens.Add(at - start > 1 ? text[start..at].Replace(".", "") : text[start..at]);
            }
        }
    }

    public static Moment? Parse(string text, Moment now, Zone zone)
    {
        text = text.Trim();
        if (text.StartsWith("TZ=\"", StringComparison.Ordinal) && text.IndexOf('"', 4) is > 0 and int close)
        {
            zone = Zone.FromTz(text[4..close]);
            text = text[(close + 1)..];
        }

        if (text.StartsWith('@'))
        {
            const NumberStyles Style = NumberStyles.AllowLeadingWhite | NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint;
            return decimal.TryParse(text[1..], Style, CultureInfo.InvariantCulture, out decimal seconds) && Math.Abs(seconds) < 6e16m
                ? new Moment((long)Math.Floor(seconds), (int)((seconds - Math.Floor(seconds)) * Clock.NanosecondsPerSecond))
                : null;
        }

        var parser = new DateParser(text.ToLowerInvariant());
        while (parser.next < parser.tokens.Count)
        {
            if (!parser.TakeItem())
            {
                return null;
            }
        }

        return parser.items.Resolve(now, zone);
    }

    private static int IndexOfName(string[] names, string word) =>
        Array.FindIndex(names, name => name.Equals(word, StringComparison.OrdinalIgnoreCase)
            || ((word.Length == 3 || word is "sept" or "tues" or "thur" or "thurs" or "wednes")
            && name.StartsWith(word, StringComparison.OrdinalIgnoreCase)));

    private static (long Months, long Days, long Seconds)? Unit(string word) => (word.EndsWith('s') ? word[..^1] : word) switch
    {
        "year" => (12, 0, 0),
        "month" => (1, 0, 0),
        "fortnight" => (0, 14, 0),
        "week" => (0, 7, 0),
        "day" => (0, 1, 0),
        "hour" => (0, 0, 3600),
        "minute" or "min" => (0, 0, 60),
        "second" or "sec" => (0, 0, 1),
        _ => null,
    };

    private static long? Ordinal(string word) =>
        Array.IndexOf("last this next - third fourth fifth sixth seventh eighth ninth tenth eleventh twelfth".Split(' '), word == "first"
            ? "next"
            : word) is >= 0 and not 3 and int index
            ? index - 1
            : null;

    private static double? ZoneHours(string word) => word switch
    {
        "utc" or "ut" or "gmt" or "z" or "wet" => 0,
        "bst" or "cet" or "met" or "west" => 1,
        "cest" or "mest" or "eet" or "sast" => 2,
        "eest" or "msk" => 3,
        "ist" => 5.5,
        "sgt" => 8,
        "jst" or "kst" => 9,
        "nzst" => 12,
        "nzdt" => 13,
        "adt" => -3,
        "ast" or "edt" => -4,
        "est" or "cdt" => -5,
        "cst" or "mdt" => -6,
        "mst" or "pdt" => -7,
        "pst" or "akdt" => -8,
        "akst" => -9,
        "hst" => -10,
        _ => null,
    };

    private string Peek(int ahead = 0) => next + ahead < tokens.Count ? tokens[next + ahead] : "";

    private long? Number(int ahead = 0) =>
        Peek(ahead) is [>= '0' and <= '9', ..] and { Length: <= LongestNumber } digits
            ? long.Parse(digits, CultureInfo.InvariantCulture)
            : null;

    private int Month(int ahead = 0) => Peek(ahead) == "" ? 0 : IndexOfName(DateTimeFormatInfo.InvariantInfo.MonthNames, Peek(ahead)) + 1;

    private bool Skip(int count) => (next += count) > 0;

    private bool Take(string token) => Peek() == token && Skip(1);

    private long? TakeNumber() => Skip(1) ? Number(-1) : null;

    private bool TakeItem()
    {
        string word = Peek();
        if (word is "+" or "-")
        {
            return Number(1) is long count && Skip(2) && TakeShift(word == "-" ? -count : count);
        }

        if (Number() is long number)
        {
            if (Peek(1) is ":" or "am" or "pm")
            {
                return TakeTime();
            }

            return Unit(Peek(1)) is not null ? Skip(1) && TakeShift(number) : TakeDate() || TakeLoneNumber(number);
        }

        if (ZoneHours(word) is double hours)
        {
            bool first = items.Offset is null;
            Skip(1);
            items.Offset = (long)(hours * 3600) + (Unit(Peek(2)) is null ? TakeOffset() ?? 0 : 0);
            return first;
        }

        long? ordinal = Ordinal(word);
        if (ordinal is not null)
        {
            next++;
        }

        if (IndexOfName(DateTimeFormatInfo.InvariantInfo.DayNames, Peek()) is >= 0 and int weekday)
        {
            items.Weekday = (weekday, ordinal ?? 0);
            return Skip(Peek(1) == "," ? 2 : 1);
        }

        return word is "now" or "today" or "tomorrow" or "yesterday"
            ? AddShift((0, 1, 0), word == "tomorrow" ? 1 : word == "yesterday" ? -1 : 0) && Skip(1)
            : TakeShift(ordinal ?? 1) || (ordinal is null && TakeDate());
    }

    private bool TakeShift(long count) => Unit(Peek()) is { } unit && Skip(1) && AddShift(unit, Take("ago") ? -count : count);

    private bool AddShift((long Months, long Days, long Seconds) unit, long count)
    {
        (long months, long days, long seconds) = items.Shift ?? default;
        items.Shift = (months + (unit.Months * count), days + (unit.Days * count), seconds + (unit.Seconds * count));
        return true;
    }

    private bool TakeTime()
    {
        long hour = Number()!.Value;
        long? minute = 0;
        long? second = 0;
        int nanoseconds = 0;
        Skip(1);
        if (Take(":"))
        {
            minute = TakeNumber();
        }

        if (Take(":"))
        {
            second = TakeNumber();
        }

        if (Peek() is "." or "," && Peek(1) is [>= '0' and <= '9', ..] fraction && Skip(2))
        {
            nanoseconds = int.Parse(fraction.PadRight(9, '0')[..9], CultureInfo.InvariantCulture);
        }

        if (minute is null || second is null || items.Time is not null || (Peek() is "am" or "pm" && hour is < 1 or > 12))
        {
            return false;
        }

        // A sign after a time starts a zone, even in `10:00 +1 hour`.
        bool meridian = Peek() is "am" or "pm";
        items.Time = (Take("am") ? hour % 12 : Take("pm") ? (hour % 12) + 12 : hour, minute.Value, second.Value, nanoseconds);
        items.Offset = (meridian ? null : TakeOffset()) ?? items.Offset;
        return items.Offset is not (> 86400 or < -86400);
    }

    private long? TakeOffset()
    {
        if (Peek() is not ("+" or "-") || Number(1) is not long number)
        {
            return null;
        }

        int sign = Peek() == "-" ? -1 : 1;
        (long minutes, int length) = Peek(2) == ":" && Number(3) is long rest ? ((number * 60) + rest, 4)
            : (Peek(1).Length <= 2 ? number * 60 : (number / 100 * 60) + (number % 100), 2);
        Skip(length);
        return sign * minutes * 60;
    }

    private bool TakeDate()
    {
        bool Joined(string mark) => Peek(1) == mark && Peek(3) == mark && Number(4) is not null;
        bool IsYear(int ahead) => Number(ahead) is not null && Peek(ahead + 1) != ":" && Unit(Peek(ahead + 1)) is null;
        (long? month, long? day, int? yearAt, int length) =
            Joined("-") && Month(2) > 0 ? (Month(2), Number(), 4, 5)
            : Joined("-") || (Joined("/") && Peek().Length >= 4) ? (Number(2), Number(4), 0, 5)
            : Joined("/") ? (Number(), Number(2), 4, 5)
            : Peek(1) == "/" ? (Number(), Number(2), null, 3)
            : Month(1) > 0 ? (Month(1), Number(), IsYear(2) ? 2 : null, IsYear(2) ? 3 : 2)
            : Month() > 0 ? (Month(), Number(1), Peek(2) == "," && IsYear(3) ? 3 : (int?)null, Peek(2) == "," && IsYear(3) ? 4 : 2)
            : (default(long?), default(long?), default(int?), 0);
        if (month is null || day is null || items.Date is not null || (yearAt is not null && Number(yearAt.Value) is null))
        {
            return false;
        }

        items.Date = (month.Value, day.Value);
        items.Year = yearAt is int at ? Year(Peek(at)) : null;
        return Skip(length + (Peek(length) == "t" ? 1 : 0));
    }

    private static long Year(string digits) =>
        long.Parse(digits, CultureInfo.InvariantCulture) is var year && digits.Length == 2 ? year + (year < 69 ? 2000 : 1900) : year;

    /// <summary>A year if one is missing, else <c>YYYYMMDD</c> if it is long, else <c>HHMM</c> or <c>HH</c>.</summary>
    private bool TakeLoneNumber(long number)
    {
        string digits = Peek();
        if (items.Date is not null && items.Year is null && (items.Time is not null || digits.Length > 2))
        {
            items.Year = Year(digits);
        }
        else if (digits.Length > 4 && items.Date is null)
        {
            items.Year = Year(digits[..^4]);
            items.Date = (number / 100 % 100, number % 100);
        }
        else if (items.Time is null)
        {
            items.Time = digits.Length <= 2 ? (number, 0, 0, 0) : (number / 100, number % 100, 0, 0);
        }
        else
        {
            return false;
        }

        return Skip(Peek(1) == "t" ? 2 : 1);
    }
}
