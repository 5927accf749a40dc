namespace BashSemantics.Utilities.Machine;

/// <summary><c>printenv</c>: prints the environment, or some of its values.</summary>
internal sealed class Printenv() : Utility("+0|null", troubleStatus: 2)
{
    protected override void Run()
    {
        foreach (string? line in Operands.Count == 0 ? Call.Environment : Operands.Select(Variable))
        {
            if (line is null)
            {
                Status = 1;
            }

            if (line is not null)
            {
                Out.Write(line + (Options.Has("0") ? '\0' : '\n'));
            }
        }
    }
}
