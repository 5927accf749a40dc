namespace BashSemantics.Utilities.Machine;

/// <summary><c>whoami</c>: the effective user's name.</summary>
internal sealed class Whoami() : Utility("")
{
    protected override void Run()
    {
        RequireOperands(0, 0);
        IMachine machine = Files.Platform.Machine;
        Out.WriteLine(machine.FindUser(machine.EffectiveUserId)?.Name
            ?? throw new UtilityException($"cannot find name for user ID {machine.EffectiveUserId}"));
    }
}
