namespace BashSemantics.Engine.Text;

/// <summary>A date and time on the Gregorian calendar, in any year; <see cref="DateTime"/> has only 1 to 9999.</summary>
/// <param name="DayOfWeek">0 is Sunday.</param>
/// <param name="DayOfYear">From 1.</param>
internal readonly record struct CivilTime(long Year, int Month, int Day, int Hour, int Minute, int Second, int DayOfWeek, int DayOfYear)
{
    public const int SecondsInDay = 86_400;

    // The calendar repeats every 400 years, weekdays included, so any date maps to one that .NET can handle.
    private const int YearsInCycle = 400, DaysInCycle = 146_097, EpochYear = 1970, EpochDayNumber = 719_162;

    /// <summary>From seconds since 1970 on the same clock.</summary>
    public static CivilTime FromSeconds(long seconds)
    {
        (long cycles, long rest) = FloorDivide(seconds, (long)DaysInCycle * SecondsInDay);
        DateTime time = DateTime.UnixEpoch.AddTicks(rest * TimeSpan.TicksPerSecond);
        long year = time.Year + (cycles * YearsInCycle);
        return new CivilTime(year, time.Month, time.Day, time.Hour, time.Minute, time.Second, (int)time.DayOfWeek, time.DayOfYear);
    }

    /// <summary>Seconds since 1970 on the same clock. A part out of its range carries over, as in <c>mktime</c>.</summary>
    public static long ToSeconds(long year, long month, long day, long hour = 0, long minute = 0, long second = 0)
    {
        (long carriedYears, long monthIndex) = FloorDivide(month - 1, 12);
        (long cycles, long years) = FloorDivide(year + carriedYears - EpochYear, YearsInCycle);
        var firstOfMonth = new DateOnly(EpochYear + (int)years, (int)monthIndex + 1, 1);
        long days = firstOfMonth.DayNumber - EpochDayNumber + (cycles * DaysInCycle) + day - 1;
        return (days * SecondsInDay) + (hour * 3600) + (minute * 60) + second;
    }

    public static (long Quotient, long Remainder) FloorDivide(long dividend, long divisor)
    {
        (long quotient, long remainder) = Math.DivRem(dividend, divisor);
        return remainder < 0 ? (quotient - 1, remainder + divisor) : (quotient, remainder);
    }

    /// <summary>An ISO week belongs to the year that holds its Thursday.</summary>
    public (long Year, int Week) IsoWeek()
    {
        CivilTime thursday = FromSeconds(ToSeconds(Year, Month, Day + 3 - ((DayOfWeek + 6) % 7)));
        return (thursday.Year, (thursday.DayOfYear + 6) / 7);
    }
}
