namespace BashSemantics.Engine.Platform;

/// <summary>A pipe between threads. It turns into an OS pipe when a program needs either end.</summary>
internal sealed class MemoryPipe
{
    public const int Capacity = 64 * 1024;

    /// <summary>As in the kernel, a write of up to this many bytes is never mixed with another.</summary>
    private const int AtomicBytes = 4096;

    private const int SpinsBeforeSleep = 20;

    private readonly IPlatform platform;
    private ByteQueue queue = new([]);
    private bool readerClosed, writerClosed, readerWaits, writerWaits;
    private volatile OpenFile? realReader, realWriter;

    private MemoryPipe(IPlatform platform) => this.platform = platform;

    private bool IsReadable => queue.Count > 0 || writerClosed || realReader is not null;

    public static (OpenFile Reader, OpenFile Writer) Create(IPlatform platform)
    {
        var pipe = new MemoryPipe(platform);
        return (new ReadEnd(pipe), new WriteEnd(pipe));
    }

    private int Read(int delimiter, Span<byte> buffer, CancellationToken cancellation)
    {
        // A busy writer is usually back sooner than a sleeping reader could be woken.
        for (SpinWait spin = default; !IsReadable && spin.Count < SpinsBeforeSleep;)
        {
            spin.SpinOnce(sleep1Threshold: -1);
        }

        lock (this)
        {
            WaitUntilReadable(Blocking.Never, cancellation);
            if (realReader is null)
            {
                int count = queue.Take(delimiter, buffer);
                if (writerWaits && Capacity - queue.Count >= AtomicBytes)
                {
                    WakeAll();
                }

                return count;
            }
        }

        return delimiter == ByteQueue.NoDelimiter
            ? realReader.Read(buffer, cancellation)
            : realReader.ReadUntil((byte)delimiter, buffer, cancellation);
    }

    private bool WaitForInput(TimeSpan timeout, CancellationToken cancellation)
    {
        long deadline = Blocking.Deadline(timeout);
        lock (this)
        {
            WaitUntilReadable(deadline, cancellation);
            if (realReader is null)
            {
                return IsReadable;
            }
        }

        return realReader.WaitForInput(deadline == Blocking.Never
            ? timeout
            : TimeSpan.FromMilliseconds(Blocking.Remaining(deadline)), cancellation);
    }

    private void WaitUntilReadable(long deadline, CancellationToken cancellation)
    {
        while (!IsReadable && Blocking.Remaining(deadline) > 0)
        {
            readerWaits = true;
            Blocking.Wait(this, cancellation, deadline);
        }
    }

    private void Write(ReadOnlySpan<byte> bytes, CancellationToken cancellation)
    {
        lock (this)
        {
            while (realWriter is null && !bytes.IsEmpty)
            {
                if (readerClosed)
                {
                    throw new SystemCallException(Errno.BrokenPipe);
                }

                int count = Math.Min(bytes.Length, Capacity - queue.Count);
                if (count < Math.Min(bytes.Length, AtomicBytes))
                {
                    writerWaits = true;
                    Blocking.Wait(this, cancellation);
                    continue;
                }

                queue.Append(bytes[..count]);
                bytes = bytes[count..];
                WakeAll();
            }
        }

        if (!bytes.IsEmpty)
        {
            realWriter!.Write(bytes, cancellation);
        }
    }

    private void MakeReal()
    {
        lock (this)
        {
            if (realReader is not null)
            {
                return;
            }

            (realReader, realWriter) = PipeRelay.Create(platform, readerClosed ? default : queue.Memory);
            queue = new([]);
            if (readerClosed)
            {
                realReader.Release();
            }

            if (writerClosed)
            {
                realWriter.Release();
            }

            WakeAll();
        }
    }

    private void CloseEnd(bool reader)
    {
        lock (this)
        {
            (reader ? ref readerClosed : ref writerClosed) = true;
            (reader ? realReader : realWriter)?.Release();
            WakeAll();
        }
    }

    private void WakeAll()
    {
        // A pulse is costly even with nobody to wake.
        if (readerWaits || writerWaits)
        {
            readerWaits = writerWaits = false;
            Monitor.PulseAll(this);
        }
    }

    private sealed class ReadEnd(MemoryPipe pipe) : MemoryFile
    {
        private bool isUnread = true;

        public override bool HasBufferedInput => pipe.realReader?.HasBufferedInput ?? pipe.queue.Count > 0;

        public override bool IsUnread => isUnread;

        public override int Read(Span<byte> buffer, CancellationToken cancellation)
        {
            isUnread = false;
            return pipe.Read(ByteQueue.NoDelimiter, buffer, cancellation);
        }

        public override int ReadUntil(byte delimiter, Span<byte> buffer, CancellationToken cancellation)
        {
            isUnread = false;
            return pipe.Read(delimiter, buffer, cancellation);
        }

        /// <summary>This end moves to a new pipe, which starts with what was read.</summary>
        public override ReadOnlyMemory<byte> Preview(int most, TimeSpan patience, CancellationToken cancellation)
        {
            Blocking.Enter(this, cancellation);
            try
            {
                var source = new ReadEnd(pipe);
                var content = new ByteQueue([]);
                bool isWhole = source.ReadInto(ref content, most, patience, cancellation);
                pipe = new MemoryPipe(pipe.platform) { queue = new(content.Span.ToArray()), writerClosed = isWhole };
                isUnread = isWhole;
                if (isWhole)
                {
                    source.Release();
                }
                else
                {
                    var target = new WriteEnd(pipe);
                    WorkerThreads.Run(() => PipeRelay.Relay(default, source, target));
                }

                return content.Memory;
            }
            finally
            {
                Monitor.Exit(this);
            }
        }

        public override bool WaitForInput(TimeSpan timeout, CancellationToken cancellation) => pipe.WaitForInput(timeout, cancellation);

        public override nint GetHandleForProgram()
        {
            pipe.MakeReal();
            return pipe.realReader!.GetHandleForProgram();
        }

        protected override void Close() => pipe.CloseEnd(reader: true);
    }

    private sealed class WriteEnd(MemoryPipe pipe) : MemoryFile
    {
        public override void Write(ReadOnlySpan<byte> bytes, CancellationToken cancellation) => pipe.Write(bytes, cancellation);

        public override nint GetHandleForProgram()
        {
            pipe.MakeReal();
            return pipe.realWriter!.GetHandleForProgram();
        }

        protected override void Close() => pipe.CloseEnd(reader: false);
    }
}
