using System.Buffers;
using BashSemantics.Engine.Platform;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.State;

/// <summary>
/// What builtins write. A run of writes to one file is gathered into few system calls, and flushed before anything could
/// notice: see <see cref="ShellState.Files"/>. The first writes of a run go straight out, so that errors show at once.
/// </summary>
internal sealed class ShellOutput(ShellState shell)
{
    private const int DirectWrites = 8, BufferSize = 16 << 10, LongestDelayMilliseconds = 10;
    private OpenFile? target;
    private byte[]? buffer;
    private int count, writes;
    private long bufferedSince;

    public Errno Write(int descriptor, ReadOnlySpan<char> text, bool endsLine = false)
    {
        if (text.IsEmpty && !endsLine)
        {
            return Errno.None;
        }

        OpenFile? file = shell.Descriptor(descriptor);
        if (file != target)
        {
            Flush();
            target = file;
            writes = 0;
        }

        if (writes < DirectWrites || text.Length >= BufferSize)
        {
            Flush();
            Errno error = file is null ? Errno.BadDescriptor : WriteDirect(file, text, endsLine);
            writes = error == Errno.None ? writes + 1 : 0;
            return error;
        }

        if (count + text.Length >= BufferSize)
        {
            Flush();
        }

        if (count == 0)
        {
            bufferedSince = Environment.TickCount64;
        }

        buffer ??= ArrayPool<byte>.Shared.Rent(BufferSize);
        ByteString.CopyToBytes(text, buffer.AsSpan(count));
        buffer[count + text.Length] = (byte)'\n';
        count += text.Length + (endsLine ? 1 : 0);
        return Errno.None;
    }

    public void Flush()
    {
        if (count > 0)
        {
            WriteBuffer();
        }
    }

    /// <summary>Loops call this now and then, so that output does not wait for a long computation.</summary>
    public void FlushIfStale()
    {
        if (count > 0 && Environment.TickCount64 - bufferedSince >= LongestDelayMilliseconds)
        {
            WriteBuffer();
        }
    }

    public void Close()
    {
        Flush();
        if (buffer is not null)
        {
            ArrayPool<byte>.Shared.Return(buffer);
        }

        buffer = null;
        target = null;
    }

    private void WriteBuffer()
    {
        int length = count;
        count = 0;
        if (Send(target!, buffer.AsSpan(0, length)) is not Errno.None and Errno error)
        {
            writes = 0;
            shell.Report($"write error: {error.Message()}");
        }
    }

    private Errno WriteDirect(OpenFile file, ReadOnlySpan<char> text, bool endsLine)
    {
        const int LongestOnStack = 256;
        int size = text.Length + 1;
        Span<byte> bytes = text.Length <= LongestOnStack ? stackalloc byte[size] : GC.AllocateUninitializedArray<byte>(size);
        ByteString.CopyToBytes(text, bytes);
        bytes[^1] = (byte)'\n';
        return Send(file, endsLine ? bytes : bytes[..^1]);
    }

    /// <summary>Never throws, as it runs during clean-up too: a fatal signal takes effect after the command.</summary>
    private Errno Send(OpenFile file, ReadOnlySpan<byte> bytes)
    {
        try
        {
            file.Write(bytes, shell.Process.Termination);
            return Errno.None;
        }
        catch (SystemCallException failure)
        {
            if (failure.Error == Errno.BrokenPipe)
            {
                shell.Process.Signal(Signals.Pipe);
            }

            return shell.Process.FatalSignal == 0 ? failure.Error : Errno.None;
        }
        catch (OperationCanceledException)
        {
            return Errno.None;
        }
    }
}
