namespace BashSemantics.Utilities.Time;

/// <summary><c>sleep</c>: waits for the sum of its operands.</summary>
internal sealed class Sleep() : Utility("")
{
    protected override void Run()
    {
        RequireOperands(1);
        double total = 0;
        foreach (string operand in Operands)
        {
            if (!Numbers.TryParseDuration(operand, out double seconds))
            {
                throw UtilityException.Usage($"invalid time interval {Quote(operand)}");
            }

            total += seconds;
        }

        Clock.Sleep(total, Cancellation);
    }
}
