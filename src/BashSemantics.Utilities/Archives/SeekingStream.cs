namespace BashSemantics.Utilities.Archives;

/// <summary>A regular file as a stream. It does not own the file.</summary>
internal sealed class SeekingStream(OpenFile file, CancellationToken cancellation) : Stream
{
    public override bool CanRead => true;

    public override bool CanWrite => true;

    public override bool CanSeek => true;

    public override long Length => file.Status.Size;

    public override long Position
    {
        get => Seek(0, SeekOrigin.Current);
        set => Seek(value, SeekOrigin.Begin);
    }

    public override int Read(byte[] buffer, int offset, int count)
    {
        cancellation.ThrowIfCancellationRequested();
        return count == 0 ? 0 : file.Read(buffer.AsSpan(offset, count), cancellation);
    }

    public override void Write(byte[] buffer, int offset, int count) => file.Write(buffer.AsSpan(offset, count), cancellation);

    public override long Seek(long offset, SeekOrigin origin) =>
        file.Seek(offset, origin) is >= 0 and long position ? position : throw new IOException("bad offset");

    public override void Flush()
    {
    }

    public override void SetLength(long value) => throw new NotSupportedException();
}
