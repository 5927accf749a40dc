using BashSemantics.Engine.Platform;

namespace BashSemantics.Engine.Hosting.Calls;

/// <summary>
/// Carries everything from the engine's threads to the host's one thread, in order. The host only ever waits here, so output,
/// input and registered commands cannot deadlock one another.
/// </summary>
internal sealed class Mailbox
{
    private const int SpinsBeforeSleep = 60;
    private readonly Queue<Message> messages = new();
    private volatile int rings;
    private int pendingBytes, sleepers;
    private bool isAttended, dropsOutput;

    /// <summary>Read this before looking at what to wait for, and give it to <see cref="Wait"/>.</summary>
    public int Rings => rings;

    public bool IsEmpty => messages.Count == 0;

    public void Write(OutputStream stream, ReadOnlySpan<byte> bytes, CancellationToken cancellation)
    {
        while (!bytes.IsEmpty)
        {
            int count = Math.Min(bytes.Length, MemoryPipe.Capacity);
            Send(new OutputMessage(stream, bytes[..count].ToArray()), cancellation);
            bytes = bytes[count..];
        }
    }

    /// <summary>For a message that needs no answer. Blocks while the host is a pipe's worth behind.</summary>
    public void Send(Message message, CancellationToken cancellation)
    {
        lock (this)
        {
            while (pendingBytes >= MemoryPipe.Capacity)
            {
                Sleep(Blocking.Never, cancellation);
            }

            if (!dropsOutput)
            {
                Post(message);
            }
        }
    }

    /// <summary>False if nobody is there to take the message.</summary>
    public bool TryPost(Message message)
    {
        lock (this)
        {
            if (isAttended)
            {
                Post(message);
            }

            return isAttended;
        }
    }

    public Message? Take()
    {
        lock (this)
        {
            if (messages.TryDequeue(out Message? message))
            {
                bool wasFull = pendingBytes >= MemoryPipe.Capacity;
                pendingBytes -= message.Size;
                if (wasFull)
                {
                    Monitor.PulseAll(this);
                }
            }

            return message;
        }
    }

    /// <summary>Takes the next message only if it takes up room, as output does.</summary>
    public Message? TakeOutput()
    {
        lock (this)
        {
            return messages.TryPeek(out Message? next) && next.Size > 0 ? Take() : null;
        }
    }

    /// <summary>Wakes the host.</summary>
    public void Ring()
    {
        lock (this)
        {
            rings++;
            if (sleepers > 0)
            {
                Monitor.PulseAll(this);
            }
        }
    }

    /// <summary>False if nothing happened within the time.</summary>
    public bool Wait(int ringsSeen, int milliseconds)
    {
        // A small script is over sooner than a sleeping thread could be woken.
        for (SpinWait spin = default; rings == ringsSeen && spin.Count < SpinsBeforeSleep;)
        {
            spin.SpinOnce(sleep1Threshold: -1);
        }

        lock (this)
        {
            if (rings == ringsSeen)
            {
                Sleep(Blocking.Deadline(milliseconds), CancellationToken.None);
            }

            return rings != ringsSeen;
        }
    }

    public void Attend()
    {
        lock (this)
        {
            isAttended = true;
            dropsOutput = false;
        }
    }

    /// <summary>Refuses the messages that wait for the host.</summary>
    /// <param name="keepsOutput">Whether output waits for the next <see cref="Attend"/>; otherwise it is dropped.</param>
    public void Leave(bool keepsOutput)
    {
        lock (this)
        {
            isAttended = false;
            dropsOutput = !keepsOutput;
            for (int left = messages.Count; left > 0; left--)
            {
                Message message = messages.Dequeue();
                if (keepsOutput && message is OutputMessage)
                {
                    messages.Enqueue(message);
                }
                else
                {
                    pendingBytes -= message.Size;
                    message.Refuse();
                }
            }

            Ring();
        }
    }

    private void Post(Message message)
    {
        pendingBytes += message.Size;
        messages.Enqueue(message);
        Ring();
    }

    private void Sleep(long deadline, CancellationToken cancellation)
    {
        sleepers++;
        try
        {
            Blocking.Wait(this, cancellation, deadline);
        }
        finally
        {
            sleepers--;
        }
    }
}
