using System.Buffers;

namespace BashSemantics.Utilities.Framework;

/// <summary>
/// Buffered writing to a file, whose reference it takes over. Disposing does not flush: a run that failed has nothing to add.
/// </summary>
internal sealed class Output(OpenFile? file, CancellationToken cancellation) : IDisposable
{
    private byte[] buffer = ArrayPool<byte>.Shared.Rent(1 << 16);
    private int length;

    /// <summary>Null if the descriptor is closed.</summary>
    public OpenFile? File => file;

    public void Write(byte value)
    {
        if (length == buffer.Length)
        {
            Flush();
        }

        buffer[length++] = value;
    }

    public void Write(char value) => Write((byte)value);

    public void Write(ReadOnlySpan<byte> bytes)
    {
        if (bytes.Length >= buffer.Length - length)
        {
            Flush();
            if (bytes.Length >= buffer.Length / 2)
            {
                Send(bytes);
                return;
            }
        }

        bytes.CopyTo(buffer.AsSpan(length));
        length += bytes.Length;
    }

    public void Write(ReadOnlySpan<char> text)
    {
        while (text.Length > buffer.Length - length)
        {
            int part = buffer.Length - length;
            Write(text[..part]);
            Flush();
            text = text[part..];
        }

        ByteString.CopyToBytes(text, buffer.AsSpan(length));
        length += text.Length;
    }

    /// <summary>Writes a number, padded on the left to the width.</summary>
    public void WriteNumber(long value, int width = 0)
    {
        Span<byte> digits = stackalloc byte[20];
        value.TryFormat(digits, out int count, provider: CultureInfo.InvariantCulture);
        Repeat(' ', width - count);
        Write(digits[..count]);
    }

    public void Repeat(char value, long count)
    {
        while (count-- > 0)
        {
            Write(value);
        }
    }

    public void WriteLine(ReadOnlySpan<byte> line, byte end = (byte)'\n')
    {
        Write(line);
        Write(end);
    }

    public void WriteLine(ReadOnlySpan<char> line, byte end = (byte)'\n')
    {
        Write(line);
        Write(end);
    }

    public void Flush()
    {
        int count = length;
        length = 0;
        if (count > 0)
        {
            Send(buffer.AsSpan(0, count));
        }
    }

    public void Dispose()
    {
        if (buffer.Length > 0)
        {
            ByteBuffer.Recycle(ref buffer);
            length = 0;
            file?.Release();
        }
    }

    private void Send(ReadOnlySpan<byte> bytes)
    {
        cancellation.ThrowIfCancellationRequested();
        (file ?? throw new SystemCallException(Errno.BadDescriptor)).Write(bytes, cancellation);
    }
}
