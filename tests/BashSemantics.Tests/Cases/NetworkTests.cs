using System.Net;
using System.Net.Sockets;
using BashSemantics.Engine.Hosting.Standalone;

namespace BashSemantics.Tests.Cases;

/// <summary>Scripts that need a server, which a case file cannot start.</summary>
public sealed class NetworkTests
{
    [Fact]
    public async Task A_script_talks_over_tcp_and_sees_a_refusal()
    {
        using var server = new TcpListener(IPAddress.Loopback, 0);
        server.Start();
        int port = ((IPEndPoint)server.LocalEndpoint).Port;
        Task serving = Task.Run(() =>
        {
            using Socket peer = server.AcceptSocket();
            server.Stop();
            using var reader = new StreamReader(new NetworkStream(peer));
            peer.Send(System.Text.Encoding.ASCII.GetBytes($"got {reader.ReadLine()}\nrest\n"));
        });

        Outcome outcome = Run($"""
            exec 3<>/dev/tcp/127.0.0.1/{port}
            echo ping >&3; read -u 3 line; echo "$line"; cat <&3; exec 3>&-
            : </dev/tcp/127.0.0.1/{port}; echo $?
            """);

        Assert.Equal(new Outcome(0, "got ping\nrest\n1\n"), outcome);
        await serving;
    }

    [Fact]
    public void A_script_sends_a_datagram()
    {
        using var server = new UdpClient(new IPEndPoint(IPAddress.Loopback, 0)) { Client = { ReceiveTimeout = 10_000 } };
        IPEndPoint sender = null;

        Assert.Equal(new Outcome(0, ""), Run($"echo ping >/dev/udp/127.0.0.1/{((IPEndPoint)server.Client.LocalEndPoint).Port}"));
        Assert.Equal("ping\n"u8.ToArray(), server.Receive(ref sender));
    }

    private static Outcome Run(string script) => CaseRunner.Run(script.ReplaceLineEndings("\n"), bundledUtilities: true);
}
