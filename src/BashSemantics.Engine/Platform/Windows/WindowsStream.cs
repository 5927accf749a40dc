namespace BashSemantics.Engine.Platform.Windows;

/// <summary>
/// A pipe or a device. Windows lets one call at a time use a synchronous handle, and a call that waits its turn there cannot be
/// cancelled, so calls wait for this object's monitor instead.
/// </summary>
internal sealed unsafe class WindowsStream(nint handle, FileKind kind) : OpenFile
{
    private const int PeekBytes = 1024;

    public override FileStatus Status => WindowsStatus.Device(kind);

    /// <summary>Looks again and again, as nothing signals that a synchronous pipe or a console has input.</summary>
    public static bool Poll(Func<bool> isReady, TimeSpan timeout, CancellationToken cancellation)
    {
        long deadline = Blocking.Deadline(timeout);
        for (SpinWait pause = default; !isReady(); pause.SpinOnce())
        {
            if (Blocking.Remaining(deadline) == 0)
            {
                return false;
            }

            cancellation.ThrowIfCancellationRequested();
        }

        return true;
    }

    /// <summary>Whether a read would return at once, with bytes or the end.</summary>
    public static bool IsReadable(nint pipe)
    {
        int available;
        return Win32.PeekNamedPipe(pipe, null, 0, null, &available, null) == 0 || available > 0;
    }

    public override int Read(Span<byte> buffer, CancellationToken cancellation) => Read(ByteQueue.NoDelimiter, buffer, cancellation);

    public override int ReadUntil(byte delimiter, Span<byte> buffer, CancellationToken cancellation) =>
        Read(delimiter, buffer, cancellation);

    public override void Write(ReadOnlySpan<byte> bytes, CancellationToken cancellation)
    {
        Blocking.Enter(this, cancellation);
        try
        {
            while (!bytes.IsEmpty)
            {
                bytes = bytes[SynchronousIo.Write(handle, bytes[..Math.Min(bytes.Length, MemoryPipe.Capacity)], cancellation)..];
            }
        }
        finally
        {
            Monitor.Exit(this);
        }
    }

    public override int Prefill(ReadOnlySpan<byte> bytes)
    {
        uint doNotWait = 1, wait = 0;
        if (Win32.SetNamedPipeHandleState(handle, &doNotWait, null, null) == 0)
        {
            return 0;
        }

        int count = SynchronousIo.Write(handle, bytes[..Math.Min(bytes.Length, MemoryPipe.Capacity)], CancellationToken.None);
        _ = Win32.SetNamedPipeHandleState(handle, &wait, null, null);
        return count;
    }

    public override bool WaitForInput(TimeSpan timeout, CancellationToken cancellation) => Poll(HasInput, timeout, cancellation);

    public override nint GetHandleForProgram() => handle;

    protected override void Close() => Win32.Close(handle);

    private bool HasInput()
    {
        if (!Monitor.TryEnter(this))
        {
            return false;
        }

        bool readable = IsReadable(handle);
        Monitor.Exit(this);
        return readable;
    }

    private int Read(int delimiter, Span<byte> buffer, CancellationToken cancellation)
    {
        Blocking.Enter(this, cancellation);
        try
        {
            return SynchronousIo.Read(handle, delimiter == ByteQueue.NoDelimiter
                ? buffer
                : buffer[..SafeLength((byte)delimiter, buffer)], cancellation);
        }
        finally
        {
            Monitor.Exit(this);
        }
    }

    /// <summary>How much can be read without passing the delimiter.</summary>
    private int SafeLength(byte delimiter, Span<byte> buffer)
    {
        int seen;
        fixed (byte* start = buffer)
        {
            if (Win32.PeekNamedPipe(handle, start, Math.Min(buffer.Length, PeekBytes), &seen, null, null) == 0 || seen == 0)
            {
                return 1;
            }
        }

        return buffer[..seen].IndexOf(delimiter) is >= 0 and int found ? found + 1 : seen;
    }
}
