using BashSemantics.Engine.Platform;

namespace BashSemantics.Engine.Hosting.Calls;

/// <summary>A call's standard input. The host adds to it without ever blocking, and a thread passes it on to the pipe.</summary>
[System.Diagnostics.CodeAnalysis.SuppressMessage("Design", "CA1001", Justification = "The source has no timer or wait handle to free.")]
internal sealed class InputFeed(OpenFile pipe, Mailbox mailbox, Action<Exception> fail)
{
    private readonly CancellationTokenSource abandonment = new();
    private ByteQueue waiting = new([]);
    private bool hasThread, threadSleeps, isClosed;
    private volatile bool isBroken;

    /// <summary>When this turns true again, the mailbox rings.</summary>
    public bool HasRoom => isBroken || waiting.Count < MemoryPipe.Capacity;

    public void Add(ReadOnlySpan<byte> bytes)
    {
        lock (this)
        {
            if (isBroken || isClosed)
            {
                return;
            }

            waiting.Append(bytes);
            if (!hasThread)
            {
                WorkerThreads.Run(Pass);
                hasThread = true;
            }

            Wake();
        }
    }

    /// <summary>The script reads the end of its input after what was added.</summary>
    public void Close()
    {
        lock (this)
        {
            if (!isClosed && !hasThread)
            {
                pipe.Release();
            }

            isClosed = true;
            Wake();
        }
    }

    /// <summary>Drops what the script has not read.</summary>
    public void Abandon()
    {
        Close();
        abandonment.Cancel();
    }

    private void Wake()
    {
        if (threadSleeps)
        {
            threadSleeps = false;
            Monitor.Pulse(this);
        }
    }

    private void Pass()
    {
        try
        {
            for (ByteQueue taken = new([]); TryTake(ref taken); taken.Clear())
            {
                if (taken.Count >= MemoryPipe.Capacity)
                {
                    mailbox.Ring();
                }

                pipe.Write(taken.Span, abandonment.Token);
            }
        }
        catch (Exception failure)
        {
            isBroken = true;
            mailbox.Ring();
            if (failure is not (SystemCallException or OperationCanceledException))
            {
                fail(failure);
            }
        }
        finally
        {
            pipe.Release();
        }
    }

    private bool TryTake(ref ByteQueue empty)
    {
        lock (this)
        {
            while (waiting.Count == 0 && !isClosed)
            {
                threadSleeps = true;
                Monitor.Wait(this);
            }

            (empty, waiting) = (waiting, empty);
            return empty.Count > 0;
        }
    }
}
