namespace BashSemantics.Utilities.Machine;

/// <summary><c>nproc</c>: how many processors this process may use.</summary>
internal sealed class Nproc() : Utility("all ignore=")
{
    protected override void Run()
    {
        RequireOperands(0, 0);
        long count = !Options.Has("all") && Numbers.TryParse(Variable("OMP_NUM_THREADS"), out long threads) && threads > 0
            ? threads
            : Environment.ProcessorCount;
        Out.WriteLine(Math.Max(1, count - NumberOption("ignore", 0, "invalid number")).Text());
    }
}
