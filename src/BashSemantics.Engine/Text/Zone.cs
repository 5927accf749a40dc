namespace BashSemantics.Engine.Text;

/// <summary>What clocks in a zone show at some moment.</summary>
/// <param name="Seconds">East of Greenwich.</param>
internal readonly record struct ZoneOffset(int Seconds, string Abbreviation, bool IsDaylight = false);

/// <summary>A time zone, as the <c>TZ</c> variable names one. Times are seconds since 1970.</summary>
internal sealed class Zone
{
    private const string Database = "/usr/share/zoneinfo/";

    private readonly Func<long, ZoneOffset> offsetAt;

    private Zone(Func<long, ZoneOffset> offsetAt) => this.offsetAt = offsetAt;

    public static Zone Utc { get; } = Fixed(0, "UTC");

    public static Zone Fixed(int offsetSeconds, string abbreviation) => new(_ => new ZoneOffset(offsetSeconds, abbreviation));

    /// <summary>Null is the machine's zone. The system's own files come first, as only they hold abbreviations such as CEST.</summary>
    public static Zone FromTz(string? tz)
    {
        if (tz is null)
        {
            return ZoneFile.Read("/etc/localtime") is { } local ? new Zone(local.At) : FromDotNet(TimeZoneInfo.Local);
        }

        if (tz.StartsWith(':'))
        {
            tz = tz[1..];
        }

        if (tz is "" or "UTC" or "UTC0")
        {
            return Utc;
        }

        if (ZoneFile.Read(ByteString.ToUnicode(tz[0] == '/' ? tz : Database + tz)) is { } file)
        {
            return new Zone(file.At);
        }

        var rule = new ZoneRule(tz);
        return !rule.HasOffset && !Directory.Exists(Database) && TimeZoneInfo.TryFindSystemTimeZoneById(tz, out TimeZoneInfo? known)
            ? FromDotNet(known)
            : new Zone(rule.At);
    }

    public ZoneOffset At(long seconds) => offsetAt(seconds);

    public CivilTime ToLocal(long seconds) => CivilTime.FromSeconds(seconds + At(seconds).Seconds);

    /// <summary>
    /// The moment at which clocks show a time from <see cref="CivilTime.ToSeconds"/>. A time that occurs twice is the first; one that
    /// is skipped is read with the offset from before the change.
    /// </summary>
    public long ToEpoch(long localSeconds)
    {
        int before = At(localSeconds - CivilTime.SecondsInDay).Seconds, after = At(localSeconds + CivilTime.SecondsInDay).Seconds;
        bool isAfterChange = At(localSeconds - before).Seconds != before && At(localSeconds - after).Seconds == after;
        return localSeconds - (isAfterChange ? after : before);
    }

    /// <summary>.NET has no abbreviations, so these are numeric, as the database's own are where no name is in use.</summary>
    private static Zone FromDotNet(TimeZoneInfo zone) => zone.HasSameRules(TimeZoneInfo.Utc) ? Utc : new Zone(seconds =>
    {
        var time = DateTimeOffset.FromUnixTimeSeconds(
            Math.Clamp(seconds, DateTimeOffset.MinValue.ToUnixTimeSeconds(), DateTimeOffset.MaxValue.ToUnixTimeSeconds()));
        TimeSpan offset = zone.GetUtcOffset(time);
        string name = (offset < TimeSpan.Zero ? "-" : "+") + offset.ToString(offset.Minutes == 0 ? "hh" : "hhmm", null);
        return new ZoneOffset((int)offset.TotalSeconds, name, zone.IsDaylightSavingTime(time));
    });
}
