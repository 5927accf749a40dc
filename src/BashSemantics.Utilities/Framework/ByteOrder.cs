namespace BashSemantics.Utilities.Framework;

/// <summary>Comparing lines, and the blank-separated fields in them, byte by byte.</summary>
internal static class ByteOrder
{
    public static bool IsBlank(byte value) => value is (byte)' ' or (byte)'\t' or (byte)'\n';

    public static int SkipBlanks(ReadOnlySpan<byte> line, int position)
    {
        while (position < line.Length && IsBlank(line[position]))
        {
            position++;
        }

        return position;
    }

    /// <summary>A field is some blanks and then what is not blank.</summary>
    public static int EndOfField(ReadOnlySpan<byte> line, int position)
    {
        position = SkipBlanks(line, position);
        while (position < line.Length && !IsBlank(line[position]))
        {
            position++;
        }

        return position;
    }

    public static byte ToUpper(byte value) => value is >= (byte)'a' and <= (byte)'z' ? (byte)(value - 0x20) : value;

    public static int Compare(ReadOnlySpan<byte> left, ReadOnlySpan<byte> right, bool ignoreCase)
    {
        if (!ignoreCase)
        {
            return left.SequenceCompareTo(right);
        }

        for (int i = 0; i < left.Length && i < right.Length; i++)
        {
            if (ToUpper(left[i]) - ToUpper(right[i]) is not 0 and int difference)
            {
                return difference;
            }
        }

        return left.Length - right.Length;
    }
}
