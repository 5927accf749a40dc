using System.Net;
using System.Net.NetworkInformation;

namespace BashSemantics.Utilities.Machine;

/// <summary><c>hostname</c>: prints the machine's name or addresses. <c>-f</c> asks no name server.</summary>
internal sealed class Hostname() : Utility("s|short f|fqdn|long d|domain I|all-ip-addresses")
{
    protected override void Run()
    {
        RequireOperands(0, 0);
        string name = Machine.HostName;
        Out.Write(Options.Last("s", "f", "d", "I") switch
        {
            "s" => name.Split('.')[0] + "\n",
            "d" => name.Split('.', 2) is [_, var domain] ? domain + "\n" : "",
            "I" => string.Concat(Addresses().Select(address => $"{address} ")) + "\n",
            _ => name + "\n",
        });
    }

    private static IEnumerable<IPAddress> Addresses() => NetworkInterface.GetAllNetworkInterfaces()
        .Where(card => card.OperationalStatus != OperationalStatus.Down)
        .SelectMany(card => card.GetIPProperties().UnicastAddresses.Select(entry => entry.Address))
        .Where(address => !IPAddress.IsLoopback(address) && !address.IsIPv6LinkLocal)
        .OrderBy(address => address.AddressFamily);
}
