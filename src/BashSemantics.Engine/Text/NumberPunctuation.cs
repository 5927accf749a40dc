using System.Text;

namespace BashSemantics.Engine.Text;

/// <summary>How a locale writes numbers.</summary>
/// <param name="GroupSizes">From the right. The last one repeats, and a zero ends the grouping.</param>
internal sealed record NumberPunctuation(string DecimalMark, string GroupSeparator, int[] GroupSizes)
{
    public static NumberPunctuation Plain { get; } = new(".", "", []);

    public string Group(string digits)
    {
        var grouped = new StringBuilder(digits);
        int position = digits.Length;
        for (int group = 0; GroupSizes.Length > 0; group++)
        {
            int size = GroupSizes[Math.Min(group, GroupSizes.Length - 1)];
            position -= size;
            if (size == 0 || position <= 0)
            {
                break;
            }

            grouped.Insert(position, GroupSeparator);
        }

        return grouped.ToString();
    }

    /// <summary>Takes a number that is written with a point.</summary>
    public string Localize(string number, bool groups = false)
    {
        int whole = number.AsSpan().IndexOfAnyExceptInRange('0', '9') is >= 0 and int end ? end : number.Length;
        return (groups ? Group(number[..whole]) : number[..whole]) + number[whole..].Replace(".", DecimalMark, StringComparison.Ordinal);
    }

    /// <summary>The reverse of <see cref="Localize"/>. Where the mark is something else, a point is no part of a number.</summary>
    public string WithPoint(string number) =>
        DecimalMark == "." ? number : number.Replace('.', '?').Replace(DecimalMark, ".", StringComparison.Ordinal);
}
