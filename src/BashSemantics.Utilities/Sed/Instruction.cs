namespace BashSemantics.Utilities.Sed;

internal enum AddressKind { Line, Step, Last, Pattern, LinesAfter, NextMultiple }

/// <summary>A null <paramref name="Pattern"/> is the empty expression, which stands for the one last used.</summary>
internal sealed record Address(AddressKind Kind, long Number = 0, long Step = 0, RegexMatcher? Pattern = null);

/// <summary>One command of a script, with the state of its range.</summary>
internal sealed class Instruction
{
    public char Letter { get; set; }

    public Address? First { get; set; }

    public Address? Last { get; set; }

    public bool Negated { get; set; }

    /// <summary>The text of <c>a</c>, <c>i</c> and <c>c</c>, a label or a file's name.</summary>
    public string Text { get; set; } = "";

    /// <summary>Where a branch or a skipped block goes, the status of <c>q</c> or the width of <c>l</c>.</summary>
    public int? Number { get; set; }

    public Substitution? Substitution { get; set; }

    /// <summary>For <c>y</c>: what each character becomes.</summary>
    public Dictionary<int, byte[]>? Translation { get; set; }

    public bool InRange { get; set; }

    /// <summary>A range that starts at a line number opens only once.</summary>
    public bool RangeWasOpened { get; set; }

    public long RangeEnd { get; set; }
}
