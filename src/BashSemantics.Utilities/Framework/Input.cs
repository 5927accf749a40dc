using System.Buffers;

namespace BashSemantics.Utilities.Framework;

/// <summary>
/// A file being read. A span that it returns is valid until the next read. A failed read is reported and counts as the end.
/// </summary>
internal sealed class Input(OpenFile file, string name, Utility owner) : IDisposable
{
    private const int BufferSize = 1 << 17;

    private byte[] buffer = ArrayPool<byte>.Shared.Rent(BufferSize);
    private int start, end;
    private bool ended;

    public OpenFile File => file;

    public string Name => name;

    /// <summary>How much more may be read from the file.</summary>
    public long Allowance { get; set; } = long.MaxValue;

    public long TotalRead { get; private set; }

    public bool Failed { get; private set; }

    /// <summary>Whether the line last read had its delimiter.</summary>
    public bool LineWasEnded { get; private set; }

    public bool AtEnd => start == end && !Fill();

    /// <summary>What has been read from the file and not yet taken.</summary>
    public Span<byte> Buffered => buffer.AsSpan(start, end - start);

    /// <summary>If set, no read goes past this byte, so that what follows stays in a pipe for the next command.</summary>
    public byte? StopsAfter { get; set; }

    public Span<byte> Take(int count) => buffer.AsSpan((start += count) - count, count);

    /// <summary>Whatever is at hand, waiting for one byte at least.</summary>
    public bool TryReadBlock(out Span<byte> block)
    {
        block = AtEnd ? default : Take(end - start);
        return !block.IsEmpty;
    }

    /// <summary>That many bytes, or fewer at the end.</summary>
    public Span<byte> Read(int count) => Take(Peek(count).Length);

    /// <summary>As <see cref="Read"/>, but takes nothing.</summary>
    public Span<byte> Peek(int count)
    {
        while (end - start < count && Fill())
        {
        }

        return Buffered[..Math.Min(count, end - start)];
    }

    public Span<byte> ReadToEnd()
    {
        // Room for all of a file at once spares the copies of growing.
        if (file.Status is { Kind: FileKind.Regular, Size: long size } && size > buffer.Length && size < Array.MaxLength && !ended)
        {
            Grow(size + 1);
        }

        return Read(int.MaxValue);
    }

    /// <summary>As <see cref="ReadToEnd"/>, but the result outlasts this.</summary>
    public ReadOnlyMemory<byte> TakeRest()
    {
        Span<byte> rest = ReadToEnd();
        return buffer.Length > BufferSize ? buffer.AsMemory(start - rest.Length, rest.Length) : rest.ToArray();
    }

    /// <summary>The next line, without its delimiter.</summary>
    public bool TryReadLine(byte delimiter, out Span<byte> line)
    {
        int length = Buffered.IndexOf(delimiter);
        for (int searched = end - start; length < 0 && Fill(); searched = end - start)
        {
            length = Buffered[searched..].IndexOf(delimiter) is >= 0 and int found ? searched + found : -1;
        }

        return TakeLines(length, out line);
    }

    /// <summary>All the whole lines at hand, without the last one's delimiter.</summary>
    public bool TryReadLines(byte delimiter, out Span<byte> lines)
    {
        int length = Buffered.LastIndexOf(delimiter);
        for (int searched = end - start; length < 0 && Fill(); searched = end - start)
        {
            length = Buffered[searched..].LastIndexOf(delimiter) is >= 0 and int found ? searched + found : -1;
        }

        return TakeLines(length, out lines);
    }

    public string? ReadLine(byte delimiter = (byte)'\n') => TryReadLine(delimiter, out Span<byte> line) ? ByteString.FromBytes(line) : null;

    /// <summary>Passes over bytes, and returns how many of them the file did not have.</summary>
    public long Skip(long count)
    {
        if (count > buffer.Length && start == end && file.Status is { Kind: FileKind.Regular, Size: > 0 and long size })
        {
            long offset = file.Seek(0, SeekOrigin.Current);
            long jump = offset < 0 ? 0 : Math.Clamp(size - offset, 0, count);
            if (file.Seek(jump, SeekOrigin.Current) >= 0)
            {
                count -= jump;
            }
        }

        while (count > 0 && !AtEnd)
        {
            count -= Take((int)Math.Min(count, end - start)).Length;
        }

        return count;
    }

    /// <summary>Takes that many lines or, without a delimiter, bytes, and writes them if there is an output.</summary>
    public void Pass(long count, byte? delimiter, Output? output)
    {
        while (count > 0 && !AtEnd)
        {
            int length;
            if (delimiter is byte lineEnd)
            {
                length = LengthOfLines(Buffered, lineEnd, ref count);
            }
            else
            {
                length = (int)Math.Min(count, end - start);
                count -= length;
            }

            Span<byte> passed = Take(length);
            output?.Write(passed);
        }
    }

    public void CopyTo(Output output)
    {
        while (TryReadBlock(out Span<byte> block))
        {
            output.Write(block);
        }
    }

    /// <summary>
    /// Leaves what was not taken, and <paramref name="taken"/> bytes more, to the next command, if the file can seek:
    /// <c>{ head -n1; cat; } &lt;file</c>.
    /// </summary>
    public void GiveBack(int taken = 0)
    {
        if (end - start + taken > 0)
        {
            file.Seek(start - end - taken, SeekOrigin.Current);
            start = end;
        }
    }

    /// <summary>Adds to <see cref="Buffered"/>, and returns false at the end.</summary>
    public bool Fill()
    {
        if (ended)
        {
            return false;
        }

        // The writer may be waiting for our answer before it says more, as a coprocess's shell does.
        owner.Out.Flush();
        owner.Cancellation.ThrowIfCancellationRequested();
        MakeRoom();
        try
        {
            int count = ReadSome(buffer.AsSpan(end, (int)Math.Min(Allowance, buffer.Length - end)));
            Allowance -= count;
            TotalRead += count;
            end += count;
            ended = count == 0;
        }
        catch (SystemCallException failure)
        {
            ended = Failed = true;
            owner.ReportUnreadable(name, failure.Error, opening: false);
        }

        return !ended;
    }

    /// <summary>Lets reading go on after the end, for a file that may grow.</summary>
    public void Resume() => ended = Failed;

    public void Dispose()
    {
        if (buffer.Length > 0)
        {
            ByteBuffer.Recycle(ref buffer);
            start = 0;
            end = 0;
            ended = true;
            file.Release();
        }
    }

    /// <summary>Reads both up to their first difference.</summary>
    public bool HasSameRest(Input other)
    {
        while (!AtEnd && !other.AtEnd)
        {
            int count = Math.Min(Buffered.Length, other.Buffered.Length);
            if (!Take(count).SequenceEqual(other.Take(count)))
            {
                return false;
            }
        }

        return AtEnd && other.AtEnd;
    }

    private bool TakeLines(int length, out Span<byte> lines)
    {
        LineWasEnded = length >= 0;
        lines = LineWasEnded ? Take(length + 1)[..length] : Take(end - start);
        return LineWasEnded || !lines.IsEmpty;
    }

    private void MakeRoom()
    {
        if (start > 0)
        {
            Buffered.CopyTo(buffer);
            end -= start;
            start = 0;
        }

        if (end == buffer.Length)
        {
            Grow(end + 1L);
        }
    }

    private void Grow(long size)
    {
        byte[] larger = ByteBuffer.Enlarge(buffer, size);
        ByteBuffer.Recycle(ref buffer);
        buffer = larger;
    }

    /// <summary>The length of up to <paramref name="wanted"/> lines, which goes down by as many as were whole.</summary>
    private static int LengthOfLines(ReadOnlySpan<byte> block, byte delimiter, ref long wanted)
    {
        int whole = block.Count(delimiter);
        if (whole < wanted)
        {
            wanted -= whole;
            return block.Length;
        }

        int length = 0;
        for (; wanted > 0; wanted--)
        {
            length += block[length..].IndexOf(delimiter) + 1;
        }

        return length;
    }

    private int ReadSome(Span<byte> room)
    {
        if (room.IsEmpty)
        {
            return 0;
        }

        return StopsAfter is byte delimiter ? file.ReadUntil(delimiter, room, owner.Cancellation) : file.Read(room, owner.Cancellation);
    }
}
