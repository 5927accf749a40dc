using System.Globalization;
using System.Net;
using System.Net.Sockets;

namespace BashSemantics.Engine.Platform;

/// <summary><c>/dev/tcp/host/port</c> and <c>/dev/udp/host/port</c>. Only <see cref="Connect"/> loads .NET's sockets.</summary>
internal static class NetworkPath
{
    private const int HostStart = 9;

    public static bool Matches(string path) =>
        (path.StartsWith("/dev/tcp/", StringComparison.Ordinal) || path.StartsWith("/dev/udp/", StringComparison.Ordinal))
        && path.IndexOf('/', HostStart) >= 0;

    /// <summary>The caller owns the socket, which is in blocking mode.</summary>
    public static Errno Connect(string path, CancellationToken cancellation, out Socket? socket)
    {
        socket = null;
        int slash = path.IndexOf('/', HostStart);
        if (Port(path[(slash + 1)..]) is not ushort port)
        {
            return Errno.InvalidArgument;
        }

        Errno error = Errno.InvalidArgument;
        foreach (IPAddress address in Resolve(path[HostStart..slash], cancellation))
        {
            try
            {
                socket = new Socket(address.AddressFamily, path[5] == 't' ? SocketType.Stream : SocketType.Dgram, ProtocolType.Unspecified);
                using (cancellation.Register(socket.Dispose))
                {
                    socket.Connect(address, port);
                }

                cancellation.ThrowIfCancellationRequested();
                return Errno.None;
            }
            catch (Exception e) when (e is SocketException or ObjectDisposedException or OperationCanceledException)
            {
                socket?.Dispose();
                socket = null;
                cancellation.ThrowIfCancellationRequested();
                error = e is SocketException failure ? ToErrno(failure) : Errno.InputOutput;
            }
        }

        return error;
    }

    public static Errno ToErrno(SocketException failure) => failure.SocketErrorCode switch
    {
        SocketError.ConnectionRefused => Errno.ConnectionRefused,
        SocketError.ConnectionReset or SocketError.ConnectionAborted => Errno.ConnectionReset,
        SocketError.Shutdown => Errno.BrokenPipe,
        SocketError.TimedOut => Errno.TimedOut,
        SocketError.NetworkUnreachable => Errno.NetworkUnreachable,
        SocketError.HostUnreachable => Errno.HostUnreachable,
        SocketError.AccessDenied => Errno.PermissionDenied,
        _ => Errno.InvalidArgument,
    };

    private static IPAddress[] Resolve(string host, CancellationToken cancellation)
    {
        try
        {
            return host.Length == 0 ? [] : Dns.GetHostAddressesAsync(host, cancellation).WaitAsync(cancellation).GetAwaiter().GetResult();
        }
        catch (Exception e) when (e is SocketException or ArgumentException)
        {
            return [];
        }
    }

    private static ushort? Port(string service) => service switch
    {
        "ftp" => 21,
        "ssh" => 22,
        "telnet" => 23,
        "smtp" => 25,
        "domain" => 53,
        "http" or "www" => 80,
        "ntp" => 123,
        "https" => 443,
        _ => ushort.TryParse(service, NumberStyles.None, CultureInfo.InvariantCulture, out ushort port) ? port : null,
    };
}
