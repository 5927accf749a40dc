namespace BashSemantics.Engine.Patterns;

internal enum RegexOperation : byte
{
    /// <summary>Takes the one-byte character <c>Value</c>.</summary>
    Byte,

    /// <summary>Takes a member of <c>Set</c>.</summary>
    Set,

    /// <summary>Takes any number of members of <c>Set</c>, the most first.</summary>
    Run,

    /// <summary>A run that need never give a character back, because what follows could not take it.</summary>
    WholeRun,

    /// <summary>Goes to <c>Value</c>, and failing that to <c>Other</c>.</summary>
    Split,
    Jump,
    Assert,
    BackReference,

    /// <summary>Stores the position in slot <c>Value</c>.</summary>
    Save,

    /// <summary>Empties slot <c>Value</c>.</summary>
    Clear,

    /// <summary>Fails if the position is still the one in slot <c>Value</c>, which stops a loop over nothing.</summary>
    RequireProgress,
    Accept,
}

internal struct RegexInstruction
{
    public RegexOperation Operation;
    public int Value;
    public int Other;

    /// <summary>Numbers the instructions that make a choice.</summary>
    public int Choice;
    public RegexSet? Set;
}

/// <summary>A compiled expression: an automaton as a list of instructions, with what helps to find a match quickly. Immutable.</summary>
internal sealed class RegexProgram
{
    public required RegexInstruction[] Code { get; init; }

    public required RegexFlags Flags { get; init; }

    public required int GroupCount { get; init; }

    /// <summary>Two for each group from 0 on, then those of loops.</summary>
    public required int SlotCount { get; init; }

    public required int ChoiceCount { get; init; }

    public required bool HasBackReferences { get; init; }

    /// <summary>Whether a match can start only at the start of the text.</summary>
    public required bool IsAnchored { get; init; }

    /// <summary>The bytes that a match can start with; null if it can be empty or start with anything.</summary>
    public required bool[]? FirstBytes { get; init; }

    public required RegexLiteral? Literal { get; init; }

    public bool IsUtf8 => (Flags & RegexFlags.Bytes) == 0;
}
