namespace BashSemantics.Engine.Platform;

/// <summary>
/// An open file as the kernel has them: shared by descriptors and shells, with one offset, closed by its last user. Safe
/// across threads. Reads and writes throw <see cref="SystemCallException"/>, or <see cref="OperationCanceledException"/>
/// when cancelled while blocked; a cancelled read has taken nothing.
/// </summary>
internal abstract class OpenFile
{
    private int references = 1;

    public abstract FileStatus Status { get; }

    public virtual bool IsTerminal => false;

    /// <summary>True when <see cref="ReadUntil"/> would return data without blocking or asking the OS.</summary>
    public virtual bool HasBufferedInput => false;

    /// <summary>Whether it has content that the shell has yet to start on, as the input of a <c>while read</c> has not.</summary>
    public virtual bool IsUnread => false;

    /// <summary>Whether more than one descriptor holds it.</summary>
    public bool IsShared => Volatile.Read(ref references) > 1;

    public OpenFile Retain()
    {
        Interlocked.Increment(ref references);
        return this;
    }

    public void Release()
    {
        if (Interlocked.Decrement(ref references) == 0)
        {
            Close();
        }
    }

    /// <summary>Reads what is there, blocking for at least one byte. Returns 0 at the end.</summary>
    public virtual int Read(Span<byte> buffer, CancellationToken cancellation) => throw new SystemCallException(Errno.BadDescriptor);

    /// <summary>As <see cref="Read"/>, but takes nothing past the first delimiter: the rest belongs to the next command.</summary>
    public virtual int ReadUntil(byte delimiter, Span<byte> buffer, CancellationToken cancellation) => Read(buffer[..1], cancellation);

    /// <summary>The start of a file that <see cref="IsUnread"/>. It stays there for the next reader.</summary>
    /// <param name="patience">How long a writer may be silent before the rest is given up.</param>
    public virtual ReadOnlyMemory<byte> Preview(int most, TimeSpan patience, CancellationToken cancellation) => default;

    /// <summary>Reads until the end, the limit or a silence. Returns whether it was the end.</summary>
    public bool ReadInto(ref ByteQueue content, int most, TimeSpan patience, CancellationToken cancellation)
    {
        while (content.Count < most && WaitForInput(patience, cancellation))
        {
            int count = Read(content.Reserve(MemoryPipe.Capacity), cancellation);
            if (count == 0)
            {
                return true;
            }

            content.Commit(count);
        }

        return false;
    }

    /// <summary>Writes all the bytes, with no buffering.</summary>
    public virtual void Write(ReadOnlySpan<byte> bytes, CancellationToken cancellation) =>
        throw new SystemCallException(Errno.BadDescriptor);

    /// <summary>Puts what fits into a new pipe that nothing else holds yet, without blocking. Returns how many bytes that was.</summary>
    public virtual int Prefill(ReadOnlySpan<byte> bytes) => 0;

    /// <summary>Whether a read would return at once, with data or the end, after waiting up to the timeout.</summary>
    public virtual bool WaitForInput(TimeSpan timeout, CancellationToken cancellation) => true;

    /// <summary>Moves the offset and returns it, or returns -1 where the file has none.</summary>
    public virtual long Seek(long offset, SeekOrigin origin) => -1;

    /// <summary>The OS's handle, for a program to inherit. A file that lived in memory becomes a real one now. The file owns it.</summary>
    public abstract nint GetHandleForProgram();

    protected abstract void Close();
}
