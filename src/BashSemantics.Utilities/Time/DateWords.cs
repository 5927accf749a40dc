namespace BashSemantics.Utilities.Time;

/// <summary>What the words of a date mean. Each answer is null for any other word.</summary>
internal static class DateWords
{
    public static int? Month(string word) => IndexOfName(DateTimeFormatInfo.InvariantInfo.MonthNames, word) + 1;

    /// <summary>Sunday is 0.</summary>
    public static int? Weekday(string word) => IndexOfName(DateTimeFormatInfo.InvariantInfo.DayNames, word);

    public static int? DaysFromToday(string word) => word switch { "now" or "today" => 0, "tomorrow" => 1, "yesterday" => -1, _ => null };

    public static DateShift? Unit(string word) => (word.EndsWith('s') ? word[..^1] : word) switch
    {
        "year" => new DateShift(Months: 12),
        "month" => new DateShift(Months: 1),
        "fortnight" => new DateShift(Days: 14),
        "week" => new DateShift(Days: 7),
        "day" => new DateShift(Days: 1),
        "hour" => new DateShift(Seconds: 3600),
        "minute" or "min" => new DateShift(Seconds: 60),
        "second" or "sec" => new DateShift(Seconds: 1),
        _ => null,
    };

    /// <summary>There is no <c>second</c>, which is a unit.</summary>
    public static int? Ordinal(string word) => word switch
    {
        "last" => -1,
        "this" => 0,
        "next" or "first" => 1,
        "third" => 3,
        "fourth" => 4,
        "fifth" => 5,
        "sixth" => 6,
        "seventh" => 7,
        "eighth" => 8,
        "ninth" => 9,
        "tenth" => 10,
        "eleventh" => 11,
        "twelfth" => 12,
        _ => null,
    };

    public static double? ZoneHours(string word) => word switch
    {
        "utc" or "ut" or "gmt" or "z" or "wet" => 0,
        "bst" or "cet" or "met" or "mez" or "west" or "wat" => 1,
        "cest" or "mest" or "mesz" or "eet" or "sast" or "cat" => 2,
        "eest" or "msk" or "eat" => 3,
        "ist" => 5.5,
        "sgt" => 8,
        "jst" or "kst" => 9,
        "nzst" => 12,
        "nzdt" => 13,
        "ndt" => -2.5,
        "nst" => -3.5,
        "adt" or "art" or "brt" => -3,
        "ast" or "edt" => -4,
        "est" or "cdt" => -5,
        "cst" or "mdt" => -6,
        "mst" or "pdt" => -7,
        "pst" or "akdt" => -8,
        "akst" => -9,
        "hst" => -10,
        _ => null,
    };

    private static int? IndexOfName(string[] names, string word)
    {
        bool isShortForm = word.Length == 3 || word is "sept" or "tues" or "thur" or "thurs" or "wednes";
        int index = Array.FindIndex(names, name =>
            name.StartsWith(word, StringComparison.OrdinalIgnoreCase) && (isShortForm || name.Length == word.Length));
        return index < 0 || word == "" ? null : index;
    }
}
