using BashSemantics.Engine.Platform;

namespace BashSemantics.Engine.Hosting.Calls;

/// <summary>The end of a stream, for an error to show.</summary>
internal sealed class OutputTail(int mostBytes)
{
    private ByteQueue held = new([]);

    public void Add(ReadOnlySpan<byte> bytes)
    {
        held.Append(bytes);
        if (held.Count > 2L * mostBytes)
        {
            held = new ByteQueue(held.Span[^mostBytes..].ToArray());
        }
    }

    public byte[] ToBytes() => held.Span[Math.Max(0, held.Count - mostBytes)..].ToArray();
}
