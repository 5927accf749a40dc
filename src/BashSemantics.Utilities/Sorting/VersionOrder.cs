namespace BashSemantics.Utilities.Sorting;

/// <summary>
/// The order of <c>sort -V</c> and <c>ls -v</c>: runs of digits compare as numbers, and suffixes such as <c>.tar.gz</c> count last.
/// </summary>
internal static class VersionOrder
{
    public static int Compare(ReadOnlySpan<byte> left, ReadOnlySpan<byte> right)
    {
        if (Rank(left) != Rank(right))
        {
            return Rank(left) - Rank(right);
        }

        return CompareRuns(WithoutSuffix(left), WithoutSuffix(right)) is not 0 and int order ? order : CompareRuns(left, right);
    }

    private static int Rank(ReadOnlySpan<byte> name) => name switch
    {
        [] => 0,
        [(byte)'.'] => 1,
        [(byte)'.', (byte)'.'] => 2,
        [(byte)'.', ..] => 3,
        _ => 4,
    };

    private static ReadOnlySpan<byte> WithoutSuffix(ReadOnlySpan<byte> name)
    {
        int end = name.Length;
        for (int i = end - 1; i >= 0; i--)
        {
            if (name[i] == '.' && i + 1 < end && !char.IsAsciiDigit((char)name[i + 1]))
            {
                end = i;
            }
            else if (!char.IsAsciiLetterOrDigit((char)name[i]) && name[i] != '~')
            {
                break;
            }
        }

        return name[..end];
    }

    /// <summary>A tilde comes before the end, the end before a digit, and letters before all else.</summary>
    private static int Weight(ReadOnlySpan<byte> text) => text switch
    {
        [] => -1,
        [(byte)'~', ..] => -2,
        [>= (byte)'0' and <= (byte)'9', ..] => 0,
        [var c, ..] => char.IsAsciiLetter((char)c) ? c : c + 256,
    };

    private static int CompareRuns(ReadOnlySpan<byte> left, ReadOnlySpan<byte> right)
    {
        while (!left.IsEmpty || !right.IsEmpty)
        {
            bool numbers = Weight(left) is 0 or -1 && Weight(right) is 0 or -1;
            int leftLength = numbers ? CountDigits(left) : 1;
            int rightLength = numbers ? CountDigits(right) : 1;
            int order = numbers
                ? DecimalText.Read(left[..leftLength]).CompareTo(DecimalText.Read(right[..rightLength]))
                : Weight(left) - Weight(right);
            if (order != 0)
            {
                return order;
            }

            left = left[leftLength..];
            right = right[rightLength..];
        }

        return 0;
    }

    private static int CountDigits(ReadOnlySpan<byte> text) =>
        text.IndexOfAnyExceptInRange((byte)'0', (byte)'9') is >= 0 and int count ? count : text.Length;
}
