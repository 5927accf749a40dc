using BashSemantics.Engine.Text;

namespace BashSemantics.Tests.Text;

/// <summary>The expected values are those of bash's <c>printf '%(...)T'</c> and of GNU <c>date</c>.</summary>
public sealed class TimeFormatTests
{
    private const string Europe = "CET-1CEST,M3.5.0,M10.5.0/3";

    [Theory]
    [InlineData("%c|%D|%r|%j", 0, "UTC", "Thu Jan  1 00:00:00 1970|01/01/70|12:00:00 AM|001")]
    [InlineData("%G-%V %U %W %u", 1609459200, "UTC", "2020-53 00 00 5")]
    [InlineData("%-d|%_m|%^a|%#Z|%10B|%05e|%N|%", 0, "UTC", "1| 1|THU|utc|   January|00001|%N|%")]
    [InlineData("%F", 253402300800, "UTC", "10000-01-01")]
    [InlineData("%T %z %Z", 0, "UTC-3", "03:00:00 +0300 UTC")]
    [InlineData("%T %Z", 1711846799, Europe, "01:59:59 CET")]
    [InlineData("%T %Z", 1711846800, Europe, "03:00:00 CEST")]
    [InlineData("%H %Z", 1720000000, "EST5EDT", "05 EDT")]
    [InlineData("%z %Z", 0, "Nowhere/Land", "+0000 Nowhere")]
    public void Strftime(string format, long seconds, string tz, string expected) =>
        Assert.Equal(expected, TimeFormat.Format(format, seconds, 0, Zone.FromTz(tz)));

    [Fact]
    public void Date_has_more_conversions() => Assert.Equal(
        "012345000 012 1 +05:30 +05:30:00",
        TimeFormat.Format("%N %3N %q %:z %::z", 0, 12_345_000, Zone.FromTz("IST-5:30"), dateExtensions: true));

    [UnixFact]
    public void Named_zones_come_from_the_database()
    {
        Zone zone = Zone.FromTz("America/New_York");
        Assert.Equal(new ZoneOffset(-5 * 3600, "EST"), zone.At(0));
        Assert.Equal(new ZoneOffset(-4 * 3600, "EDT", IsDaylight: true), zone.At(CivilTime.ToSeconds(2100, 7, 1)));
    }

    [Theory]
    [InlineData(1, 1711845000)]
    [InlineData(3, 1711848600)]
    public void Local_times_beside_a_change_map_to_their_moments(int hour, long expected) =>
        Assert.Equal(expected, Zone.FromTz(Europe).ToEpoch(CivilTime.ToSeconds(2024, 3, 31, hour, 30)));
}
