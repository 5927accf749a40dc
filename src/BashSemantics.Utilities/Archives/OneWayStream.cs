namespace BashSemantics.Utilities.Archives;

/// <summary>A stream that only reads or only writes, from start to end.</summary>
internal abstract class OneWayStream(bool reads) : Stream
{
    public override bool CanRead => reads;

    public override bool CanWrite => !reads;

    public override bool CanSeek => false;

    public override long Length => throw new NotSupportedException();

    public override long Position
    {
        get => throw new NotSupportedException();
        set => throw new NotSupportedException();
    }

    public override int Read(Span<byte> buffer) => throw new NotSupportedException();

    public override void Write(ReadOnlySpan<byte> buffer) => throw new NotSupportedException();

    public sealed override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public sealed override void Write(byte[] buffer, int offset, int count) => Write(buffer.AsSpan(offset, count));

    public override void Flush()
    {
    }

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();
}

internal sealed class InputStream(Input input) : OneWayStream(reads: true)
{
    public override int Read(Span<byte> buffer)
    {
        Span<byte> part = input.AtEnd ? default : input.Take(Math.Min(buffer.Length, input.Buffered.Length));
        part.CopyTo(buffer);
        return part.Length;
    }
}

internal sealed class OutputStream(Output output) : OneWayStream(reads: false)
{
    public long Count { get; private set; }

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        output.Write(buffer);
        Count += buffer.Length;
    }
}
