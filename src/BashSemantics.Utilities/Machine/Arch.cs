namespace BashSemantics.Utilities.Machine;

/// <summary><c>arch</c>: the same as <c>uname -m</c>.</summary>
internal sealed class Arch() : Utility("")
{
    protected override void Run()
    {
        RequireOperands(0, 0);
        Out.WriteLine(Machine.SystemName.Machine);
    }
}
