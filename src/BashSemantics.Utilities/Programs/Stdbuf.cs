namespace BashSemantics.Utilities.Programs;

/// <summary>
/// <c>stdbuf</c>: runs a command. The bundled utilities write what they have before they wait, which is what scripts want of it; the
/// buffers of a real program are out of reach.
/// </summary>
internal sealed class Stdbuf() : Utility("+i|input= o|output= e|error=", Launch.OwnFailure)
{
    protected override void Run()
    {
        foreach ((string flag, string? mode) in Options.Given)
        {
            if (mode == "L" ? flag == "i" : !Numbers.TryParseSize(mode!, out _))
            {
                throw UtilityException.Usage(mode == "L" ? "line buffering stdin is meaningless" : $"invalid mode {Quote(mode!)}");
            }
        }

        RequireOperands(1);
        if (Options.Given.Count == 0)
        {
            throw UtilityException.Usage("you must specify a buffering mode option");
        }

        Launch.Become(this, Operands, $"failed to run command {Quote(Operands[0])}");
    }
}
