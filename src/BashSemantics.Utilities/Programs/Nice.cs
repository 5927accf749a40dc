namespace BashSemantics.Utilities.Programs;

/// <summary><c>nice</c>: lowers the priority of the real programs that a command starts. The host's threads keep theirs.</summary>
internal sealed class Nice() : Utility("+n|adjustment= #", Launch.OwnFailure)
{
    private const int Lowest = -20, Highest = 19;

    protected override List<string> Arguments() => base.Arguments() switch
    {
        [['-', '-', >= '0' and <= '9', ..] negative, .. var rest] => ["-n", negative[1..], .. rest],
        var arguments => arguments,
    };

    protected override void Run()
    {
        int current = Tools.Niceness + Call.Programs.AddedNiceness;
        string? text = Options.LastValue("n", "#");
        if (!Numbers.TryParse(text ?? "10", out long adjustment))
        {
            throw new UtilityException($"invalid adjustment {Quote(text!)}");
        }

        if (Operands.Count == 0)
        {
            Out.WriteLine(
                text is null ? Numbers.Text(current) : throw UtilityException.Usage("a command must be given with an adjustment"));
            return;
        }

        if (adjustment < 0 && Machine.EffectiveUserId != 0)
        {
            Warn($"cannot set niceness: {Errno.PermissionDenied.Message()}");
        }
        else
        {
            Call.Programs.AddedNiceness += (int)Math.Clamp(adjustment, Lowest - current, Highest - current);
        }

        Launch.Become(this, Operands, Quote(Operands[0]));
    }
}
