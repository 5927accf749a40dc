namespace BashSemantics.Engine.Platform.Unix;

/// <summary>
/// A pipe, terminal, socket or device. Programs share its blocking mode, so that stays as it is: a transfer starts only when it
/// will not block, and all waiting is done in <c>poll</c>, which can be cancelled.
/// </summary>
/// <param name="shared">Whether another process may read from it.</param>
internal sealed unsafe class UnixStream(int descriptor, FileKind kind, bool shared) : OpenFile
{
    private const int NoWait = 8;

    private PipePeek? peek;

    /// <summary>Recent Linux can make a single transfer non-blocking. The first refusal turns this off.</summary>
    private bool supportsNoWait = Abi.HasLinuxExtras && kind is FileKind.Fifo or FileKind.Socket;

    public override FileStatus Status => UnixStatus.Of(descriptor);

    public override bool IsTerminal => kind == FileKind.CharacterDevice && Libc.IsTerminal(descriptor) == 1;

    public override bool HasBufferedInput => peek is { HasBytes: true };

    /// <summary>What a pipe is sure to take once <c>poll</c> calls it writable.</summary>
    private static int AtomicBytes => Abi.IsMac ? 512 : 4096;

    public override int Read(Span<byte> buffer, CancellationToken cancellation) => Read(ByteQueue.NoDelimiter, buffer, cancellation);

    public override int ReadUntil(byte delimiter, Span<byte> buffer, CancellationToken cancellation) =>
        Read(delimiter, buffer, cancellation);

    public override void Write(ReadOnlySpan<byte> bytes, CancellationToken cancellation)
    {
        while (!bytes.IsEmpty)
        {
            int count = TryWrite(bytes);
            if (count < 0)
            {
                WaitFor(Abi.PollOut, cancellation);
            }
            else
            {
                bytes = bytes[count..];
            }
        }
    }

    public override int Prefill(ReadOnlySpan<byte> bytes)
    {
        Libc.Control(descriptor, Abi.SetStatusFlags, Abi.NonBlocking);
        nint count = Descriptor.Write(descriptor, bytes);
        Libc.Control(descriptor, Abi.SetStatusFlags, 0);
        return (int)Math.Max(0, count);
    }

    public override bool WaitForInput(TimeSpan timeout, CancellationToken cancellation) =>
        HasBufferedInput || Descriptor.WaitUntilReady(descriptor, Abi.PollIn, Blocking.Deadline(timeout), cancellation);

    public override long Seek(long offset, SeekOrigin origin) =>
        kind == FileKind.BlockDevice ? Libc.Seek(descriptor, offset, (int)origin) : -1;

    public override nint GetHandleForProgram()
    {
        lock (this)
        {
            peek?.Settle();
            shared = true;
            return descriptor;
        }
    }

    protected override void Close()
    {
        peek?.Close();
        Descriptor.Close(descriptor);
    }

    private int Read(int delimiter, Span<byte> buffer, CancellationToken cancellation)
    {
        while (true)
        {
            lock (this)
            {
                int count = delimiter == ByteQueue.NoDelimiter ? TryRead(buffer) : TryReadUntil((byte)delimiter, buffer);
                if (count >= 0)
                {
                    return count;
                }
            }

            WaitFor(Abi.PollIn, cancellation);
        }
    }

    private void WaitFor(short events, CancellationToken cancellation)
    {
        // poll never reports a direction that the descriptor was not opened for, where the transfer would fail at once.
        if (!supportsNoWait && (Libc.Control(descriptor, Abi.GetStatusFlags) & 3) == (events == Abi.PollIn ? Abi.WriteOnly : Abi.ReadOnly))
        {
            throw new SystemCallException(Errno.BadDescriptor);
        }

        cancellation.ThrowIfCancellationRequested();
        Descriptor.WaitUntilReady(descriptor, events, Blocking.Never, cancellation);
    }

    private int TryReadUntil(byte delimiter, Span<byte> buffer)
    {
        if (kind == FileKind.Fifo)
        {
            peek ??= PipePeek.TryCreate(descriptor);
        }

        if (peek is null)
        {
            return TryRead(buffer[..1]);
        }

        int count = peek.Take(delimiter, buffer);
        if (shared)
        {
            peek.Settle();
        }

        return count;
    }

    private int TryRead(Span<byte> buffer)
    {
        peek?.Settle();
        return TransferWithoutWaiting(Abi.SysPreadv2, buffer)
            ?? (Descriptor.IsReady(descriptor, Abi.PollIn) ? Descriptor.Transferred(Descriptor.Read(descriptor, buffer)) : -1);
    }

    private int TryWrite(ReadOnlySpan<byte> bytes)
    {
        ReadOnlySpan<byte> piece = bytes[..Math.Min(bytes.Length, AtomicBytes)];
        return TransferWithoutWaiting(Abi.SysPwritev2, bytes)
            ?? (Descriptor.IsReady(descriptor, Abi.PollOut) ? Descriptor.Transferred(Descriptor.Write(descriptor, piece)) : -1);
    }

    /// <summary>Null where the system cannot do it.</summary>
    private int? TransferWithoutWaiting(nint call, ReadOnlySpan<byte> bytes)
    {
        const Errno noSuchCall = (Errno)38;
        if (!supportsNoWait)
        {
            return null;
        }

        fixed (byte* start = bytes)
        {
            nint* vector = stackalloc nint[] { (nint)start, bytes.Length };
            nint count = Libc.SystemCall(call, descriptor, (nint)vector, 1, -1, 0, NoWait);
            Errno error = Libc.Check(count);
            supportsNoWait = error is not (Errno.NotSupported or Errno.NotPermitted or Errno.InvalidArgument or noSuchCall);
            if (!supportsNoWait)
            {
                return null;
            }

            return error is Errno.None or Errno.TryAgain or Errno.Interrupted ? (int)count : throw new SystemCallException(error);
        }
    }
}
