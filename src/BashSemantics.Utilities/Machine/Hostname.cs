namespace BashSemantics.Utilities.Machine;

/// <summary><c>hostname</c>: prints the machine's name. It asks no name server, so <c>-f</c> gives the name as it is set.</summary>
internal sealed class Hostname() : Utility("s|short f|fqdn|long")
{
    protected override void Run()
    {
        RequireOperands(0, 0);
        string name = Files.Platform.Machine.HostName;
        Out.WriteLine(Options.Last("s", "f") == "s" ? name.Split('.')[0] : name);
    }
}
