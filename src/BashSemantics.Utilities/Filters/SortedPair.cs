namespace BashSemantics.Utilities.Filters;

/// <summary>What <c>comm</c> and <c>join</c> share: two sorted files, and a complaint when one is not.</summary>
internal abstract class SortedPair(string flags) : Utility(flags + " check-order nocheck-order z|zero-terminated")
{
    /// <summary>Unless asked for, order is checked only once a line has failed to pair, since until then it has done no harm.</summary>
    protected bool SawUnpaired { get; set; }

    protected sealed override void Run()
    {
        RequireOperands(2, 2);
        using Input first = RequireInput(Operands[0]), second = RequireInput(Operands[1]);
        Side left = new(first, 1, LineEnd);
        Side right = new(second, 2, LineEnd);
        Merge(left, right);
        if (left.Complained || right.Complained)
        {
            Fail("input is not in sorted order");
        }
    }

    protected abstract void Merge(Side left, Side right);

    protected void ReportDisorder(Side side, string message)
    {
        string? choice = Options.Last("check-order", "nocheck-order");
        if (choice == "check-order")
        {
            throw new UtilityException(message);
        }

        if (choice is null && SawUnpaired && !side.Complained)
        {
            side.Complained = true;
            Warn(message);
        }
    }

    /// <summary>One of the files, at a line.</summary>
    protected sealed class Side(Input input, int number, byte lineEnd)
    {
        private ByteBuffer line = new(), previous = new();

        public string Name => input.Name;

        public int Number => number;

        public long LineNumber { get; private set; }

        public bool HasLine { get; private set; }

        public bool Complained { get; set; }

        public ReadOnlySpan<byte> Line => line.Span;

        public ReadOnlySpan<byte> Previous => previous.Span;

        public bool Advance()
        {
            (line, previous) = (previous, line);
            HasLine = input.TryReadLine(lineEnd, out Span<byte> next);
            line.Set(next);
            LineNumber++;
            return HasLine;
        }
    }
}
