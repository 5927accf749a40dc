namespace BashSemantics.Utilities.Time;

internal readonly record struct TimeOfDay(long Hour, long Minute = 0, long Second = 0, int Nanoseconds = 0);

internal readonly record struct DateShift(long Months = 0, long Days = 0, long Seconds = 0);

/// <summary>What a date in words has said, and the moment that this comes to.</summary>
internal sealed class DateItems
{
    private DateShift? shift;

    public long? Year { get; set; }

    public (long Month, long Day)? Date { get; set; }

    public TimeOfDay? Time { get; set; }

    /// <summary>Seconds east of Greenwich.</summary>
    public long? Offset { get; set; }

    /// <summary>Which such day from now on: 0 allows today, 1 is the next and -1 the last.</summary>
    public (int Day, long Ordinal)? Weekday { get; set; }

    /// <summary>Whether the time of day is the present one, and not midnight.</summary>
    private bool KeepsTime => Time is null && shift is not null && Date is null && Weekday is null;

    public void AddShift(DateShift unit, long count)
    {
        DateShift before = shift ?? default;
        shift = new DateShift(
            before.Months + (unit.Months * count), before.Days + (unit.Days * count), before.Seconds + (unit.Seconds * count));
    }

    /// <summary>Null if the date or the time does not exist.</summary>
    public Moment? Resolve(Moment now, Zone zone)
    {
        CivilTime today = zone.ToLocal(now.Seconds);
        TimeOfDay time = KeepsTime ? new TimeOfDay(today.Hour, today.Minute, today.Second, now.Nanoseconds) : Time ?? default;
        (long month, long day) = Date ?? (today.Month, today.Day);
        long local = CivilTime.ToSeconds(Year ?? today.Year, month, day, time.Hour, time.Minute, time.Second);
        var civil = CivilTime.FromSeconds(local);
        bool overflowed =
            civil.Month != month || civil.Day != day || new TimeOfDay(civil.Hour, civil.Minute, civil.Second, time.Nanoseconds) != time;
        bool skippedByClockChange = Offset is null && zone.ToLocal(zone.ToEpoch(local)) != civil;
        if (overflowed || skippedByClockChange)
        {
            return null;
        }

        DateShift total = shift ?? default;
        long shifted = CivilTime.ToSeconds(
            civil.Year, month + total.Months, day + DaysToWeekday(civil.DayOfWeek) + total.Days, time.Hour, time.Minute, time.Second);

        // From a time that is not spelt out, days are counted at its offset, so one across a change of the clocks has 24 hours.
        long offset = Offset ?? (KeepsTime ? zone.At(now.Seconds).Seconds : shifted - zone.ToEpoch(shifted));
        return new Moment(shifted - offset + total.Seconds, time.Nanoseconds);
    }

    private long DaysToWeekday(int today)
    {
        if (Weekday is not (int wanted, long weeks) || Date is not null)
        {
            return 0;
        }

        // The first such day after today is already the next.
        if (weeks > 0 && today != wanted)
        {
            weeks--;
        }

        return ((wanted - today + 7) % 7) + (7 * weeks);
    }
}
