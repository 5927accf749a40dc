using BashSemantics.Engine.Platform;

namespace BashSemantics.Engine.State;

/// <summary>The traps, by signal number or by one of the constants. It never changes, so forks share it.</summary>
internal sealed class TrapTable
{
    public const int Exit = 0, Debug = Signals.Last + 1, Error = Signals.Last + 2, Return = Signals.Last + 3, Count = Signals.Last + 4;

    private readonly string?[] actions;

    private TrapTable(string?[] actions)
    {
        this.actions = actions;
        for (int signal = 1; signal <= Signals.Last; signal++)
        {
            Ignored |= actions[signal] is "" ? Signals.Bit(signal) : 0;
            Caught |= actions[signal] is { Length: > 0 } ? Signals.Bit(signal) : 0;
        }

        HasFunctionTraps = (actions[Debug] ?? actions[Error] ?? actions[Return]) is not null;
    }

    public static TrapTable Empty { get; } = new(new string?[Count]);

    public ulong Ignored { get; }

    public ulong Caught { get; }

    /// <summary>Whether there is a DEBUG, ERR or RETURN trap, which a function call may have to set aside.</summary>
    public bool HasFunctionTraps { get; }

    /// <summary>In a subshell that has set no trap yet, the parent's table: <c>$(trap)</c> lists that.</summary>
    public TrapTable? Listed { get; private init; }

    /// <summary>Null for the default, empty to ignore.</summary>
    public string? this[int trap] => actions[trap];

    public static int Parse(string text) => text.ToUpperInvariant() switch
    {
        "DEBUG" => Debug,
        "ERR" => Error,
        "RETURN" => Return,
        _ => Signals.Parse(text),
    };

    public TrapTable With(int trap, string? action)
    {
        string?[] changed = (string?[])actions.Clone();
        changed[trap] = action;
        return new TrapTable(changed);
    }

    /// <summary>A subshell keeps what is ignored, and the function traps that <c>-E</c> and <c>-T</c> pass on.</summary>
    public TrapTable ForSubshell(bool keepError, bool keepDebugAndReturn)
    {
        if (this == Empty || (Listed is not null && !HasFunctionTraps))
        {
            return this;
        }

        string?[] kept = new string?[Count];
        for (int trap = 0; trap < Count; trap++)
        {
            bool isPassedOn = trap == Error ? keepError : trap >= Debug && keepDebugAndReturn;
            kept[trap] = actions[trap] is "" || isPassedOn ? actions[trap] : null;
        }

        return new TrapTable(kept) { Listed = Listed ?? this };
    }
}
