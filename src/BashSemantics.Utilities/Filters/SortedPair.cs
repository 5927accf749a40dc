namespace BashSemantics.Utilities.Filters;

/// <summary>What <c>comm</c> and <c>join</c> share: two sorted files, and a complaint when one is not.</summary>
internal abstract class SortedPair(string flags) : Utility(flags + " check-order nocheck-order z|zero-terminated")
{
    private readonly bool[] complained = new bool[2];

    /// <summary>Unless asked for, order is checked only once a line has failed to pair, since until then it has done no harm.</summary>
    protected bool SawUnpaired { get; set; }

    protected sealed override void Run()
    {
        RequireOperands(2, 2);
        using Input left = RequireInput(Operands[0]), right = RequireInput(Operands[1]);
        Merge([left, right]);
        if (complained[0] || complained[1])
        {
            Fail("input is not in sorted order");
        }
    }

    protected abstract void Merge(Input[] inputs);

    protected void ReportDisorder(int side, string message)
    {
        string? choice = Options.Last("check-order", "nocheck-order");
        if (choice == "check-order")
        {
            throw new UtilityException(message);
        }

        if (choice is null && SawUnpaired && !complained[side])
        {
            complained[side] = true;
            Warn(message);
        }
    }
}
