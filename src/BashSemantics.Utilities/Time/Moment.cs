namespace BashSemantics.Utilities.Time;

/// <summary>A point in time, counted from 1970.</summary>
internal readonly record struct Moment(long Seconds, int Nanoseconds = 0)
{
    public static Moment Now => FromFileTime(Clock.Now);

    /// <summary>Nanoseconds since 1970, as far as they reach.</summary>
    public long FileTime => long.CreateSaturating(((Int128)Seconds * Clock.NanosecondsPerSecond) + Nanoseconds);

    public static Moment FromFileTime(long nanoseconds)
    {
        (long seconds, long rest) = CivilTime.FloorDivide(nanoseconds, Clock.NanosecondsPerSecond);
        return new Moment(seconds, (int)rest);
    }

    public string Format(string format, Zone zone) => TimeFormat.Format(format, Seconds, Nanoseconds, zone, dateExtensions: true);
}
