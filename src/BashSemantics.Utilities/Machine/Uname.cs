namespace BashSemantics.Utilities.Machine;

/// <summary><c>uname</c>: names the system.</summary>
internal sealed class Uname()
    : Utility(
        "a|all s|kernel-name n|nodename r|kernel-release v|kernel-version m|machine p|processor i|hardware-platform o|operating-system")
{
    protected override void Run()
    {
        RequireOperands(0, 0);
        IMachine machine = Files.Platform.Machine;
        SystemName system = machine.SystemName;
        string? unknown = Options.Has("a") ? null : "unknown";
        string?[] facts = [system.Kernel, machine.HostName, system.Release, system.Version, system.Machine, unknown, unknown,
            system.OperatingSystem];
        bool IsWanted(string? fact, int index) =>
            fact is not null && (Options.Last("a", "snrvmpio"[index..(index + 1)]) is not null || (index == 0 && Options.Given.Count == 0));
        Out.WriteLine(string.Join(' ', facts.Where(IsWanted)));
    }
}
