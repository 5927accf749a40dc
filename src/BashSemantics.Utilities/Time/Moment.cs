namespace BashSemantics.Utilities.Time;

/// <summary>A point in time, counted from 1970.</summary>
internal readonly record struct Moment(long Seconds, int Nanoseconds = 0)
{
    public const string FullFormat = "%F %T.%N %z", OldFormat = "%b %e  %Y", RecentFormat = "%b %e %R";

    public static Moment Now => FromFileTime(Clock.Now);

    /// <summary>Nanoseconds since 1970, as far as they reach.</summary>
    public long FileTime => long.CreateSaturating(((Int128)Seconds * Clock.NanosecondsPerSecond) + Nanoseconds);

    public static Moment FromFileTime(long nanoseconds)
    {
        (long seconds, long rest) = CivilTime.FloorDivide(nanoseconds, Clock.NanosecondsPerSecond);
        return new Moment(seconds, (int)rest);
    }

    public string Format(string format, Zone zone) => TimeFormat.Format(format, Seconds, Nanoseconds, zone, dateExtensions: true);

    /// <summary>Formats a file's time as listings do: in one way if it is within the last half year, and in another if not.</summary>
    public static string ShowByAge(long fileTime, string oldFormat, string recentFormat, Zone zone)
    {
        const long HalfAYear = 15_778_476 * Clock.NanosecondsPerSecond;
        return FromFileTime(fileTime).Format(Clock.Now - fileTime is >= 0 and < HalfAYear ? recentFormat : oldFormat, zone);
    }
}
