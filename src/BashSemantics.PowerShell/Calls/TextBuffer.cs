using BashSemantics.Engine.Platform;
using BashSemantics.Engine.State;
using BashSemantics.Engine.Text;

namespace BashSemantics.Calls;

/// <summary>Holds one stream's bytes until they make a line, or until the call ends.</summary>
internal sealed class TextBuffer(ShellLimits limits)
{
    private ByteQueue held = new([]);

    /// <summary>True while the current line's start has been shown as a prompt.</summary>
    public bool IsMidLine { get; set; }

    public bool IsEmpty => held.Count == 0;

    /// <summary>A byte that is not UTF-8 becomes a lone surrogate, and turns back on its way into a script.</summary>
    public static string Decode(ReadOnlySpan<byte> bytes) => ByteString.ToUnicode(ByteString.FromBytes(bytes));

    public void Add(ReadOnlySpan<byte> bytes)
    {
        limits.CheckCaptured((long)held.Count + bytes.Length);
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

    public string TakeText()
    {
        string text = Decode(held.Span);
        held.Clear();
        return text;
    }

    public byte[] ToBytes() => held.Span.ToArray();
}
