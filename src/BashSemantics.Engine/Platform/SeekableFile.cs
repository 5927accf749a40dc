namespace BashSemantics.Engine.Platform;

/// <summary>A regular file. <c>read</c> reads ahead, and the surplus is given back before anyone else could see the offset.</summary>
internal abstract class SeekableFile : OpenFile
{
    private const int FirstReadAhead = 512, LargestReadAhead = 32 * 1024;

    private ByteQueue ahead = new([]);
    private int readAhead = FirstReadAhead;

    /// <summary>A program has had the handle and may still run, so nothing can be held back between calls.</summary>
    private bool shared;

    public sealed override bool HasBufferedInput => ahead.Count > 0;

    public sealed override bool IsUnread => ahead.Count == 0 && Status.Kind == FileKind.Regular && Seek(0, SeekOrigin.Current) == 0;

    public sealed override ReadOnlyMemory<byte> Preview(int most, TimeSpan patience, CancellationToken cancellation)
    {
        lock (this)
        {
            var content = new ByteQueue([]);
            ReadInto(ref content, most, patience, cancellation);
            Seek(-content.Count, SeekOrigin.Current);
            return content.Memory;
        }
    }

    public sealed override int Read(Span<byte> buffer, CancellationToken cancellation)
    {
        lock (this)
        {
            return ahead.Count > 0 ? ahead.Take(ByteQueue.NoDelimiter, buffer) : ReadAtOffset(buffer);
        }
    }

    public sealed override int ReadUntil(byte delimiter, Span<byte> buffer, CancellationToken cancellation)
    {
        lock (this)
        {
            if (ahead.Count == 0)
            {
                ahead.Commit(ReadAtOffset(ahead.Reserve(readAhead)));
                readAhead = Math.Min(2 * readAhead, LargestReadAhead);
            }

            int count = ahead.Take(delimiter, buffer);
            if (shared)
            {
                GiveBack();
            }

            return count;
        }
    }

    public sealed override void Write(ReadOnlySpan<byte> bytes, CancellationToken cancellation)
    {
        lock (this)
        {
            GiveBack();
            while (!bytes.IsEmpty)
            {
                bytes = bytes[WriteAtOffset(bytes)..];
            }
        }
    }

    public sealed override long Seek(long offset, SeekOrigin origin)
    {
        lock (this)
        {
            GiveBack();
            return MoveOffset(offset, origin);
        }
    }

    public sealed override nint GetHandleForProgram()
    {
        lock (this)
        {
            GiveBack();
            shared = true;
            return Handle;
        }
    }

    protected abstract nint Handle { get; }

    protected abstract int ReadAtOffset(Span<byte> buffer);

    protected abstract int WriteAtOffset(ReadOnlySpan<byte> bytes);

    protected abstract long MoveOffset(long offset, SeekOrigin origin);

    protected abstract void CloseHandle();

    protected sealed override void Close()
    {
        GiveBack();
        CloseHandle();
    }

    private void GiveBack()
    {
        if (ahead.Count > 0 && MoveOffset(-ahead.Count, SeekOrigin.Current) >= 0)
        {
            ahead.Clear();
            readAhead = FirstReadAhead;
        }
    }
}
