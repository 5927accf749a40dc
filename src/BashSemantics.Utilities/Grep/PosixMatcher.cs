namespace BashSemantics.Utilities.Grep;

internal sealed class PosixMatcher : ILineMatcher
{
    private readonly RegexMatcher matcher;
    private readonly bool manyLines;

    public PosixMatcher(List<string> patterns, RegexFlags flags, CancellationToken cancellation)
    {
        matcher = PosixRegex.CompileAny(patterns.ToArray(), flags).CreateMatcher(cancellation);
        manyLines = flags.HasFlag(RegexFlags.Lines);
    }

    public int FindLine(ReadOnlySpan<byte> lines)
    {
        if (manyLines)
        {
            return matcher.FindLine(lines);
        }

        return matcher.IsMatch(lines) ? 0 : -1;
    }

    public bool Match(ReadOnlySpan<byte> line, int from, Span<int> bounds) => matcher.Match(line, from, bounds);
}
