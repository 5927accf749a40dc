namespace BashSemantics.Utilities.Framework;

/// <summary>Numbers as command lines spell them.</summary>
internal static class Numbers
{
    public const string SizeLetters = "KMGTPEZY";

    public static string Text(this long value) => value.ToString(CultureInfo.InvariantCulture);

    public static int CountDigits(ReadOnlySpan<char> text) =>
        text.IndexOfAnyExceptInRange('0', '9') is >= 0 and int count ? count : text.Length;

    public static bool TryParse(ReadOnlySpan<char> text, out long value) =>
        long.TryParse(text, NumberStyles.AllowLeadingSign | NumberStyles.AllowLeadingWhite, CultureInfo.InvariantCulture, out value);

    /// <summary>Takes the digits at the position, if any. Too large a number becomes the largest.</summary>
    public static long? Take(string text, ref int position)
    {
        int count = CountDigits(text.AsSpan(position));
        position += count;
        if (count == 0)
        {
            return null;
        }

        return TryParse(text.AsSpan(position - count, count), out long value) ? value : long.MaxValue;
    }

    /// <summary>A count with an optional unit: <c>b</c> for 512, <c>K</c> or <c>KiB</c> for 1024, <c>KB</c> for 1000, and so on.</summary>
    public static bool TryParseSize(string text, out long value)
    {
        text = text.TrimStart(' ');
        int position = text.StartsWith('+') ? 1 : 0;
        long? count = Take(text, ref position);
        double scale = UnitSize(text[position..]);
        value = count * scale >= long.MaxValue ? long.MaxValue : (count ?? 0) * (long)scale;
        return count is not null && scale > 0;
    }

    /// <summary>Seconds, or minutes, hours or days after <c>m</c>, <c>h</c> or <c>d</c>.</summary>
    public static bool TryParseDuration(string text, out double seconds)
    {
        int unit = text.Length == 0 ? -1 : "smhd".IndexOf(text[^1]);
        string number = unit < 0 ? text : text[..^1];
        bool valid = double.TryParse(number == "inf" ? "infinity" : number, NumberStyles.Float, CultureInfo.InvariantCulture, out seconds);
        seconds *= unit switch { 1 => 60, 2 => 3600, 3 => 86400, _ => 1 };
        return valid && seconds >= 0;
    }

    /// <summary>As <c>ls -h</c> shows a size: rounded up, with one decimal below 10.</summary>
    public static string HumanSize(long size, int step = 1024)
    {
        double value = size;
        int power = -1;
        for (; Math.Ceiling(value) >= step; power++)
        {
            value /= step;
        }

        if (power < 0)
        {
            return size.Text();
        }

        double tenths = Math.Ceiling(Math.Round(value * 10, 9)) / 10;
        string number = tenths < 10 ? tenths.ToString("0.0", CultureInfo.InvariantCulture) : ((long)Math.Ceiling(value)).Text();
        return number + (power == 0 && step == 1000 ? 'k' : SizeLetters[power]);
    }

    /// <summary>How many bytes a unit such as <c>KiB</c> stands for, or 0 if it is none.</summary>
    public static double UnitSize(string unit)
    {
        if (unit is "" or "b")
        {
            return unit == "" ? 1 : 512;
        }

        int power = SizeLetters.IndexOf(unit[0] is 'k' or 'm' or 'g' or 't' ? char.ToUpperInvariant(unit[0]) : unit[0]) + 1;
        return unit switch
        {
            [_] or [_, 'i', 'B'] when power > 0 => Math.Pow(1024, power),
            [_, 'B'] when power > 0 => Math.Pow(1000, power),
            _ => 0,
        };
    }

    /// <summary>
    /// As C reads a number: <c>0x</c> starts a hexadecimal one, and <c>0</c> an octal one. A unit may follow a decimal one.
    /// </summary>
    public static bool TryParseAnyBase(string text, out long value)
    {
        if (text is ['0', 'x' or 'X', .. var digits])
        {
            return long.TryParse(digits, NumberStyles.AllowHexSpecifier, null, out value) && value >= 0;
        }

        if (text is ['0', _, ..] and { Length: < 22 } && !text.AsSpan().ContainsAnyExceptInRange('0', '7'))
        {
            value = Convert.ToInt64(text, 8);
            return true;
        }

        return TryParseSize(text, out value);
    }
}
