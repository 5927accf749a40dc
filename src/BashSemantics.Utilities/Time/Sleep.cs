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
            total += Numbers.TryParseDuration(operand, out double seconds)
                ? seconds
                : throw UtilityException.Usage($"invalid time interval {Quote(operand)}");
        }

        Clock.Sleep(total, Cancellation);
    }
}
