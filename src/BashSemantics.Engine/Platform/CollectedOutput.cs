using System.Buffers;
using System.Runtime.ExceptionServices;

namespace BashSemantics.Engine.Platform;

/// <summary>
/// Output that ends in this process. The shell's writes are delivered directly. Programs write to a pipe, made on first need,
/// which a thread keeps empty and which is emptied before each direct write, so that the order holds.
/// </summary>
internal abstract class CollectedOutput(IPlatform platform) : MemoryFile
{
    /// <summary>Enough for the largest pipe, and an end to draining while a program writes for ever.</summary>
    private const int MostReadsInADrain = 16;

    // The object's own monitor guards delivery, which may block.
    private ProgramPipe? pipe;
    private volatile bool released, broken;
    private bool someoneWaits;
    private ExceptionDispatchInfo? pumpFailure;

    public sealed override void Write(ReadOnlySpan<byte> bytes, CancellationToken cancellation)
    {
        Blocking.Enter(this, cancellation);
        try
        {
            DrainPipe(cancellation);
            if (broken || !TryDeliver(bytes, fromProgram: false, cancellation))
            {
                pumpFailure?.Throw();
                throw new SystemCallException(Errno.BrokenPipe);
            }
        }
        finally
        {
            Monitor.Exit(this);
        }
    }

    public sealed override nint GetHandleForProgram()
    {
        if (Volatile.Read(ref pipe) is null)
        {
            (OpenFile reader, OpenFile writer) = platform.CreateCollectingPipe();
            var created = new ProgramPipe(reader, writer);
            if (Interlocked.CompareExchange(ref pipe, created, null) is not null)
            {
                reader.Release();
                writer.Release();
            }
            else if (broken)
            {
                created.Ended = true;
                reader.Release();
            }
            else
            {
                WorkerThreads.Run(Pump);
            }
        }

        return pipe!.Writer.GetHandleForProgram();
    }

    /// <summary>Stops listening: every writer sees a closed pipe from now on.</summary>
    public void Break()
    {
        broken = true;
        Volatile.Read(ref pipe)?.Stop.Cancel();
    }

    /// <summary>Takes bytes, one call at a time. Throws <see cref="Errno.BrokenPipe"/> to take no more.</summary>
    protected abstract void Deliver(ReadOnlySpan<byte> bytes, bool fromProgram, CancellationToken cancellation);

    protected void DeliverPending(CancellationToken cancellation)
    {
        if (pipe is null)
        {
            return;
        }

        Blocking.Enter(this, cancellation);
        try
        {
            DrainPipe(cancellation);
        }
        finally
        {
            Monitor.Exit(this);
        }
    }

    /// <summary>Waits until every reference is released, every program has closed the pipe and all is delivered.</summary>
    protected void WaitForWriters(CancellationToken cancellation)
    {
        if (released && pipe is null)
        {
            return;
        }

        Blocking.Enter(this, cancellation);
        try
        {
            // Programs have usually ended by now, and looking is quicker than waiting for the pump to be scheduled.
            DrainPipe(cancellation);
            someoneWaits = true;
            Interlocked.MemoryBarrier();
            while (!released || pipe is { Ended: false })
            {
                Blocking.Wait(this, cancellation, Blocking.Deadline(Blocking.Slice));
            }

            pumpFailure?.Throw();
        }
        finally
        {
            Monitor.Exit(this);
        }
    }

    protected sealed override void Close()
    {
        pipe?.Writer.Release();
        released = true;
        Interlocked.MemoryBarrier();

        // Closing must not hang behind a blocked delivery; a waiter that misses the pulse looks again by itself.
        if (someoneWaits && Monitor.TryEnter(this, 1))
        {
            Monitor.PulseAll(this);
            Monitor.Exit(this);
        }
    }

    private bool TryDeliver(ReadOnlySpan<byte> bytes, bool fromProgram, CancellationToken cancellation)
    {
        try
        {
            Deliver(bytes, fromProgram, cancellation);
            return true;
        }
        catch (SystemCallException e) when (e.Error == Errno.BrokenPipe)
        {
            Break();
            return false;
        }
    }

    private void DrainPipe(CancellationToken cancellation)
    {
        for (int reads = 0; reads < MostReadsInADrain && pipe is { Ended: false } && !broken; reads++)
        {
            if (!pipe.Reader.WaitForInput(TimeSpan.Zero, cancellation))
            {
                return;
            }

            byte[] buffer = ArrayPool<byte>.Shared.Rent(MemoryPipe.Capacity);
            int count = pipe.Reader.Read(buffer, cancellation);
            pipe.Ended = count == 0;
            if (count > 0)
            {
                TryDeliver(buffer.AsSpan(0, count), fromProgram: true, cancellation);
            }

            ArrayPool<byte>.Shared.Return(buffer);
        }
    }

    private void Pump()
    {
        CancellationToken stop = pipe!.Stop.Token;
        try
        {
            while (!pipe.Ended && !broken)
            {
                pipe.Reader.WaitForInput(Timeout.InfiniteTimeSpan, stop);
                DeliverPending(stop);
            }
        }
        catch (OperationCanceledException)
        {
            broken = true;
        }
        catch (Exception e)
        {
            pumpFailure = ExceptionDispatchInfo.Capture(e);
            broken = true;
        }

        lock (this)
        {
            pipe.Ended = true;
            pipe.Reader.Release();
            if (someoneWaits)
            {
                Monitor.PulseAll(this);
            }
        }
    }

    private sealed record ProgramPipe(OpenFile Reader, OpenFile Writer)
    {
        public CancellationTokenSource Stop { get; } = new();

        /// <summary>Nothing more will be read. The pump closes the reader.</summary>
        public bool Ended { get; set; }
    }
}
