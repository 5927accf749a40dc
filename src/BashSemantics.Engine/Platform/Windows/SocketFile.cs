using System.Net.Sockets;

namespace BashSemantics.Engine.Platform.Windows;

/// <summary>
/// A connection from <c>/dev/tcp</c> or <c>/dev/udp</c>. Windows programs cannot use a socket as a file, so none gets it.
/// </summary>
internal sealed class SocketFile(Socket socket) : OpenFile
{
    public override FileStatus Status => WindowsStatus.Device(FileKind.Socket);

    public static Errno Connect(string path, CancellationToken cancellation, out OpenFile? file)
    {
        Errno error = NetworkPath.Connect(path, cancellation, out Socket? socket);
        file = socket is null ? null : new SocketFile(socket);
        return error;
    }

    public override int Read(Span<byte> buffer, CancellationToken cancellation)
    {
        var received = new byte[buffer.Length];
        int count = Complete(socket.ReceiveAsync(received, cancellation));
        received.AsSpan(0, count).CopyTo(buffer);
        return count;
    }

    public override void Write(ReadOnlySpan<byte> bytes, CancellationToken cancellation)
    {
        while (!bytes.IsEmpty)
        {
            bytes = bytes[Complete(socket.SendAsync(bytes.ToArray(), cancellation))..];
        }
    }

    public override bool WaitForInput(TimeSpan timeout, CancellationToken cancellation) =>
        WindowsStream.Poll(() => socket.Poll(0, SelectMode.SelectRead), timeout, cancellation);

    public override nint GetHandleForProgram() => throw new SystemCallException(Errno.NotSupported);

    protected override void Close() => socket.Dispose();

    private static int Complete(ValueTask<int> transfer)
    {
        try
        {
            return transfer.AsTask().GetAwaiter().GetResult();
        }
        catch (SocketException e)
        {
            throw new SystemCallException(NetworkPath.ToErrno(e));
        }
    }
}
