namespace BashSemantics.Utilities.Terminal;

/// <summary><c>clear</c>: empties the screen and, without <c>-x</c>, what has scrolled off it.</summary>
internal sealed class Clear() : Utility("T= x")
{
    protected override void Run()
    {
        RequireOperands(0, 0);
        string sequence = TerminalType.Of(this, unsetStatus: 1, unknownStatus: 1).Clear(!Options.Has("x"));
        Out.Write(sequence);
        Status = sequence == "" ? 1 : 0;
    }
}
