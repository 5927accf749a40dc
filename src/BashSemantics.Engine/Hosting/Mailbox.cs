using BashSemantics.Engine.Platform;

namespace BashSemantics.Engine.Hosting;

internal abstract class Message;

internal sealed class OutputMessage(int descriptor, byte[] bytes) : Message
{
    public int Descriptor { get; } = descriptor;

    public byte[] Bytes { get; } = bytes;
}

/// <summary>A script file is not UTF-8, and no encoding was given.</summary>
internal sealed class EncodingMessage(string path) : Message
{
    public string Path { get; } = path;
}

/// <summary>The last message of a call.</summary>
internal sealed class EndMessage : Message;

/// <summary>
/// Carries everything from the engine's threads to the host's one thread, in order. The host only ever waits here, so output,
/// input and registered commands cannot deadlock one another.
/// </summary>
internal sealed class Mailbox
{
    private const int SpinsBeforeSleep = 30;
    private readonly Queue<Message> messages = new();
    private volatile int rings;
    private int pendingBytes, sleepers;
    private bool isAttended, dropsOutput;

    /// <summary>Read this before looking at what to wait for, and give it to <see cref="Wait"/>.</summary>
    public int Rings => rings;

    public bool IsEmpty => messages.Count == 0;

    /// <summary>Blocks while the host is a pipe's worth behind.</summary>
    public void Write(int descriptor, ReadOnlySpan<byte> bytes, CancellationToken cancellation)
    {
        while (!bytes.IsEmpty)
        {
            lock (this)
            {
                while (pendingBytes >= MemoryPipe.Capacity)
                {
                    Sleep(Blocking.Never, cancellation);
                }

                if (dropsOutput)
                {
                    return;
                }

                int count = Math.Min(bytes.Length, MemoryPipe.Capacity);
                pendingBytes += count;
                Post(new OutputMessage(descriptor, bytes[..count].ToArray()));
                bytes = bytes[count..];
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
            if (messages.TryDequeue(out Message? message) && message is OutputMessage output)
            {
                bool wasFull = pendingBytes >= MemoryPipe.Capacity;
                pendingBytes -= output.Bytes.Length;
                if (wasFull)
                {
                    Monitor.PulseAll(this);
                }
            }

            return message;
        }
    }

    /// <summary>Takes the next message only if it is output.</summary>
    public OutputMessage? TakeOutput()
    {
        lock (this)
        {
            return messages.TryPeek(out Message? next) && next is OutputMessage ? (OutputMessage?)Take() : null;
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
                Sleep(Environment.TickCount64 + milliseconds, CancellationToken.None);
            }

            return rings != ringsSeen;
        }
    }

    public void Attend()
    {
        lock (this)
        {
            (isAttended, dropsOutput) = (true, false);
        }
    }

    /// <summary>Refuses the commands that wait for the host.</summary>
    /// <param name="keepsOutput">Whether output waits for the next <see cref="Attend"/>; otherwise it is dropped.</param>
    public void Leave(bool keepsOutput)
    {
        lock (this)
        {
            (isAttended, dropsOutput) = (false, !keepsOutput);
            for (int left = messages.Count; left > 0; left--)
            {
                Message message = messages.Dequeue();
                (message as CommandMessage)?.Refuse();
                if (keepsOutput && message is OutputMessage)
                {
                    messages.Enqueue(message);
                }
            }

            pendingBytes = keepsOutput ? pendingBytes : 0;
            Ring();
        }
    }

    private void Post(Message message)
    {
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
