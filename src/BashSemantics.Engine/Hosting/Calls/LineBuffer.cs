using BashSemantics.Engine.Platform;
using BashSemantics.Engine.State;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Hosting.Calls;

/// <summary>Holds one stream's bytes until they make a line, or until the call ends.</summary>
internal sealed class LineBuffer(int mostBytes = int.MaxValue)
{
    private ByteQueue held = new([]);

    public bool IsEmpty => held.Count == 0;

    /// <summary>A byte that is not UTF-8 becomes a lone surrogate, and turns back on its way into a script.</summary>
    public static string Decode(ReadOnlySpan<byte> bytes) => ByteString.ToUnicode(ByteString.FromBytes(bytes));

    public void Add(ReadOnlySpan<byte> bytes)
    {
        if ((long)held.Count + bytes.Length > mostBytes)
        {
            new ShellLimits { CapturedBytes = mostBytes }.CheckCaptured(long.MaxValue);
        }

        held.Append(bytes);
    }

    /// <summary>
    /// Takes the next line from what is held and the start of <paramref name="bytes"/>, or holds them all and returns null.
    /// </summary>
    public string? NextLine(ref ReadOnlySpan<byte> bytes)
    {
        int end = bytes.IndexOf((byte)'\n');
        if (end < 0)
        {
            Add(bytes);
            return null;
        }

        ReadOnlySpan<byte> line = bytes[..end];
        bytes = bytes[(end + 1)..];
        if (!IsEmpty)
        {
            Add(line);
            line = held.Span;
            held.Clear();
        }

        return Decode(line is [.. var start, (byte)'\r'] ? start : line);
    }

    /// <summary>All the lines that the bytes complete, and at the end of a stream the unfinished one too.</summary>
    public List<string> TakeLines(ReadOnlySpan<byte> bytes, bool isEnd)
    {
        List<string> lines = [];
        while (NextLine(ref bytes) is { } line)
        {
            lines.Add(line);
        }

        if (isEnd && !IsEmpty)
        {
            lines.Add(TakeText());
        }

        return lines;
    }

    public string TakeText()
    {
        string text = Decode(held.Span);
        held.Clear();
        return text;
    }

    public byte[] ToBytes() => held.Span.ToArray();
}
