namespace BashSemantics.Engine.Platform.Unix;

/// <summary>
/// Looks into a Linux pipe without taking from it, by <c>tee</c> into a scratch pipe. So <c>read</c> finds the end of its line
/// without a system call for each byte, and the next program still gets the rest. The owner does the locking.
/// </summary>
internal sealed class PipePeek(int pipe, int scratchReader, int scratchWriter)
{
    private const int PeekBytes = 4096;
    private const uint DoNotBlock = 2;

    private ByteQueue seen = new([]);

    /// <summary>Bytes that were handed out and are still in the pipe.</summary>
    private int owed;

    public bool HasBytes => seen.Count > 0;

    public static PipePeek? TryCreate(int pipe) => Abi.HasLinuxExtras && Descriptor.CreatePipe(out int reader, out int writer) == Errno.None
        ? new PipePeek(pipe, reader, writer)
        : null;

    /// <summary>Whether the pipe holds bytes or has a writer.</summary>
    public bool IsConnected() => Libc.Tee(pipe, scratchWriter, 1, DoNotBlock) != 0;

    /// <summary>Returns 0 at the end, and -1 while the pipe is empty.</summary>
    public int Take(byte delimiter, Span<byte> buffer)
    {
        if (seen.Count == 0)
        {
            int copied = Descriptor.Transferred(Libc.Tee(pipe, scratchWriter, PeekBytes, DoNotBlock));
            if (copied <= 0)
            {
                return copied;
            }

            seen.Commit((int)Descriptor.Read(scratchReader, seen.Reserve(copied)));
        }

        int count = seen.Take(delimiter, buffer);
        owed += count;
        if (seen.Count == 0)
        {
            Settle();
        }

        return count;
    }

    /// <summary>Takes from the pipe what was handed out, and forgets the rest.</summary>
    public void Settle()
    {
        seen.Clear();
        if (owed > 0)
        {
            Descriptor.Read(pipe, seen.Reserve(owed));
            owed = 0;
        }
    }

    public void Close()
    {
        Descriptor.Close(scratchReader);
        Descriptor.Close(scratchWriter);
    }
}
