namespace BashSemantics.Utilities.Time;

/// <summary>What a date in words has said, and the moment that this comes to.</summary>
internal sealed class DateItems
{
    public long? Year { get; set; }

    public (long Month, long Day)? Date { get; set; }

    public (long Hour, long Minute, long Second, int Nanoseconds)? Time { get; set; }

    /// <summary>Seconds east of Greenwich.</summary>
    public long? Offset { get; set; }

    /// <summary>Which such day from now on: 0 allows today, 1 is the next and -1 the last.</summary>
    public (int Day, long Ordinal)? Weekday { get; set; }

    public (long Months, long Days, long Seconds)? Shift { get; set; }

    /// <summary>Null if the date or the time does not exist.</summary>
    public Moment? Resolve(Moment now, Zone zone)
    {
        CivilTime today = zone.ToLocal(now.Seconds);
        bool keepsTime = Shift is not null && Date is null && Weekday is null;
        (long hour, long minute, long second, int nanoseconds) = Time
            ?? (keepsTime ? (today.Hour, today.Minute, today.Second, now.Nanoseconds) : default);
        (long month, long day) = Date ?? (today.Month, today.Day);
        long local = CivilTime.ToSeconds(Year ?? today.Year, month, day, hour, minute, second);
        var civil = CivilTime.FromSeconds(local);
        if ((civil.Month, civil.Day, civil.Hour, civil.Minute, civil.Second) != (month, day, hour, minute, second)
            || (Offset is null && zone.ToLocal(zone.ToEpoch(local)) != civil))
        {
            return null;
        }

        if (Weekday is (int weekday, long ordinal) && Date is null)
        {
            day += ((weekday - civil.DayOfWeek + 7) % 7) + (7 * (ordinal - (ordinal > 0 && civil.DayOfWeek != weekday ? 1 : 0)));
        }

        (long months, long days, long seconds) = Shift ?? default;
        long shifted = CivilTime.ToSeconds(civil.Year, month + months, day + days, hour, minute, second);

        // From a time that is not spelt out, days are counted at its offset, so one across a change of the clocks has 24 hours.
        long offset = Offset ?? (keepsTime && Time is null ? zone.At(now.Seconds).Seconds : shifted - zone.ToEpoch(shifted));
        return new Moment(shifted - offset + seconds, nanoseconds);
    }
}
