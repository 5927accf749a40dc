namespace BashSemantics.Utilities.Grep;

internal interface ILineMatcher
{
    /// <summary>
    /// An index within, or at the end of, the first line that matches, or -1. Lines that end in a newline come many at once, and
    /// those that end in NUL one by one.
    /// </summary>
    int FindLine(ReadOnlySpan<byte> lines);

    /// <summary>Puts the start and end of the first match at or after <paramref name="from"/> in <paramref name="bounds"/>.</summary>
    bool Match(ReadOnlySpan<byte> line, int from, Span<int> bounds);
}
