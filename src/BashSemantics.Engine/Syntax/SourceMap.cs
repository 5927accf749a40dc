using System.Runtime.CompilerServices;

namespace BashSemantics.Engine.Syntax;

/// <summary>
/// Where each character of a text is in its file. The text may be the file itself, or a part that has lost continuations, tabs
/// or backslashes, as a word, a here-document or a command in backquotes has.
/// </summary>
internal sealed class SourceMap
{
    // From one anchor to the next, the text runs along one line of the file.
    private Anchor[] anchors = new Anchor[1];
    private int count;

    // A parser asks about places that are close together. Any value is safe, so threads may race on it.
    private int lastFound;

    /// <inheritdoc cref="SourceSpan.File"/>
    public string? File { get; private set; }

    public static SourceMap OfFile(string text, string? file = null)
    {
        var map = new SourceMap { File = file, anchors = new Anchor[text.AsSpan().Count('\n') + 1] };
        for (int start = 0; map.count < map.anchors.Length; start = text.IndexOf('\n', start) + 1)
        {
            map.AddLine(start);
        }

        return map;
    }

    /// <summary>For a file that is read by lines: the next one starts at <paramref name="offset"/>.</summary>
    public void AddLine(int offset) => Add(offset, new SourceLocation(count + 1, 1));

    /// <summary>Says that from <paramref name="offset"/> on, the text is a stretch of the one that <paramref name="other"/> maps.</summary>
    public void Append(int offset, SourceMap other, int start, int length)
    {
        File = other.File;
        Add(offset, other.Locate(start));
        for (int i = other.Find(start) + 1; i < other.count && other.anchors[i].Offset < start + length; i++)
        {
            Add(offset + other.anchors[i].Offset - start, other.anchors[i].Location);
        }
    }

    public SourceMap Slice(int start, int end)
    {
        var slice = new SourceMap();
        slice.Append(0, this, start, end - start);
        return slice;
    }

    public SourceSpan Span(int start, int end)
    {
        SourceLocation first = Locate(start);
        if (end <= start)
        {
            return new SourceSpan(first, first, File);
        }

        SourceLocation last = Locate(end - 1);
        return new SourceSpan(first, last with { Column = last.Column + 1 }, File);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private SourceLocation Locate(int offset)
    {
        Anchor anchor = anchors[Find(offset)];
        return anchor.Location with { Column = anchor.Location.Column + offset - anchor.Offset };
    }

    private void Add(int offset, SourceLocation location)
    {
        if (count == anchors.Length)
        {
            Array.Resize(ref anchors, count * 2);
        }

        anchors[count++] = new Anchor(offset, location);
    }

    /// <summary>The last anchor at or before the offset.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Find(int offset)
    {
        int near = lastFound;
        return anchors[near].Offset <= offset && near + 1 < count && offset < anchors[near + 1].Offset ? near : Search(offset, near);
    }

    private int Search(int offset, int near)
    {
        const int Nearby = 4;
        int low = 0, high = count - 1;
        if (near >= Nearby && anchors[near - Nearby].Offset <= offset)
        {
            low = near - Nearby;
        }

        if (near + Nearby < high && offset < anchors[near + Nearby].Offset)
        {
            high = near + Nearby - 1;
        }

        while (low < high)
        {
            int middle = (low + high + 1) / 2;
            if (anchors[middle].Offset <= offset)
            {
                low = middle;
            }
            else
            {
                high = middle - 1;
            }
        }

        lastFound = low;
        return low;
    }

    private readonly record struct Anchor(int Offset, SourceLocation Location);
}
