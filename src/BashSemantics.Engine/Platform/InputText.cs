namespace BashSemantics.Engine.Platform;

/// <summary>The text of a here-document. A program gets the unread rest through a pipe, where the shell then reads on.</summary>
internal sealed class InputText(IPlatform platform, byte[] content) : MemoryFile
{
    private readonly int length = content.Length;
    private ByteQueue unread = new(content);
    private volatile OpenFile? pipe;

    public override bool HasBufferedInput => pipe?.HasBufferedInput ?? unread.Count > 0;

    public override bool IsUnread => unread.Count == length;

    public override ReadOnlyMemory<byte> Preview(int most, TimeSpan patience, CancellationToken cancellation) => unread.Memory;

    public override int Read(Span<byte> buffer, CancellationToken cancellation) =>
        Take(ByteQueue.NoDelimiter, buffer) ?? pipe!.Read(buffer, cancellation);

    public override int ReadUntil(byte delimiter, Span<byte> buffer, CancellationToken cancellation) =>
        Take(delimiter, buffer) ?? pipe!.ReadUntil(delimiter, buffer, cancellation);

    public override nint GetHandleForProgram()
    {
        lock (this)
        {
            if (pipe is null)
            {
                (pipe, OpenFile writer) = PipeRelay.Create(platform, unread.Memory);
                writer.Release();
            }
        }

        return pipe.GetHandleForProgram();
    }

    protected override void Close() => pipe?.Release();

    private int? Take(int delimiter, Span<byte> buffer)
    {
        lock (this)
        {
            return pipe is null ? unread.Take(delimiter, buffer) : null;
        }
    }
}
