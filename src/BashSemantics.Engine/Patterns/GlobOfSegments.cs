using System.Runtime.CompilerServices;

namespace BashSemantics.Engine.Patterns;

/// <summary>
/// A pattern with no groups: segments with stars between them. Taking each inner segment at its nearest match is never wrong, so
/// nothing backtracks, and <c>${x##*/}</c> is one search from the end.
/// </summary>
internal sealed class GlobOfSegments(GlobSegment[] segments, GlobOptions options) : Glob
{
    private readonly bool refusesDot = (options & GlobOptions.LeadingDot) != 0 && !segments[0].StartsWithDot;

    // ${x/$p/z} replaces nothing if p ends in a lone backslash, or has `[^]]` (whose width bash miscounts) and no star.
    private bool IsNeverFound { get; init; }

    public static GlobOfSegments FromLiterals(string[] literals, GlobOptions options)
    {
        var segments = new GlobSegment[literals.Length];
        for (int i = 0; i < segments.Length; i++)
        {
            segments[i] = new GlobSegment(literals[i]);
        }

        return new GlobOfSegments(segments, options);
    }

    public static GlobOfSegments FromNodes(GlobNode[] nodes, GlobOptions options, bool endsInBackslash)
    {
        var segments = new List<GlobSegment>();
        for (int start = 0, i = 0; i <= nodes.Length; i++)
        {
            if (i == nodes.Length || nodes[i].Kind == GlobNodeKind.Star)
            {
                segments.Add(new GlobSegment(nodes.AsSpan(start..i), options));
                start = i + 1;
            }
        }

        return new GlobOfSegments([.. segments], options)
        {
            IsNeverFound = endsInBackslash
                || (segments.Count == 1 && Array.Exists(nodes, static node => node.Bracket is { ExcludesCloserFirst: true })),
        };
    }

    public override bool IsMatch(ReadOnlySpan<char> text, CancellationToken cancellation = default)
    {
        int position = refusesDot && text is ['.', ..] ? -1 : segments[0].MatchFrom(text, 0);
        if (position < 0 || segments.Length == 1)
        {
            return position == text.Length;
        }

        int last = segments[^1].MatchEnd(text);
        return last >= position && SkipInner(text[..last], position, cancellation) >= 0;
    }

    public override int MatchPrefix(ReadOnlySpan<char> text, bool longest, CancellationToken cancellation = default) =>
        MatchAfterFirst(text, segments[0].MatchFrom(text, 0), longest, cancellation);

    public override int MatchSuffix(ReadOnlySpan<char> text, bool longest, CancellationToken cancellation = default)
    {
        int position = segments[^1].MatchEnd(text);
        for (int i = segments.Length - 2; i >= 0 && position >= 0; i--)
        {
            position = i == 0 && longest
                ? segments[i].FindFirst(text[..position], 0, out _, cancellation)
                : segments[i].FindLast(text[..position], out _, cancellation);
        }

        return position;
    }

    public override bool Find(ReadOnlySpan<char> text, int from, out int start, out int end, CancellationToken cancellation = default)
    {
        start = segments[0].FindFirst(text, from, out int position, cancellation);
        end = MatchAfterFirst(text, position, longest: true, cancellation);
        return end >= 0 && !IsNeverFound;
    }

    private int MatchAfterFirst(ReadOnlySpan<char> text, int position, bool longest, CancellationToken cancellation)
    {
        position = SkipInner(text, position, cancellation);
        if (position < 0 || segments.Length == 1)
        {
            return position;
        }

        ReadOnlySpan<char> rest = text[position..];
        int start = longest
            ? segments[^1].FindLast(rest, out int end, cancellation)
            : segments[^1].FindFirst(rest, 0, out end, cancellation);
        return start < 0 ? -1 : position + end;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int SkipInner(ReadOnlySpan<char> text, int position, CancellationToken cancellation)
    {
        for (int i = 1; i < segments.Length - 1 && position >= 0; i++)
        {
            segments[i].FindFirst(text, position, out position, cancellation);
        }

        return position;
    }
}
