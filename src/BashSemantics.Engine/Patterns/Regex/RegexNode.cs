namespace BashSemantics.Engine.Patterns;

internal enum RegexNodeKind { Character, Set, Assertion, BackReference, Group, Sequence, Choice, Repeat }

/// <summary>A parsed regular expression.</summary>
internal sealed class RegexNode(RegexNodeKind kind, int value, params RegexNode[] children)
{
    public const int Unbounded = -1;

    public readonly RegexNodeKind Kind = kind;

    /// <summary>The code point, the <see cref="RegexAssertion"/>, the group's number or the least count of a repeat.</summary>
    public readonly int Value = value;

    public readonly RegexNode[] Children = children;

    public int Maximum { get; init; }

    public RegexSet? Set { get; init; }

    public bool MatchesEmpty { get; } = CanBeEmpty(kind, value, children);

    public static RegexNode Of(RegexSet set) => new(RegexNodeKind.Set, 0) { Set = set };

    public static RegexNode Of(RegexAssertion assertion) => new(RegexNodeKind.Assertion, (int)assertion);

    private static bool CanBeEmpty(RegexNodeKind kind, int value, RegexNode[] children)
    {
        int empty = 0;
        foreach (RegexNode child in children)
        {
            if (child.MatchesEmpty)
            {
                empty++;
            }
        }

        return kind switch
        {
            RegexNodeKind.Character or RegexNodeKind.Set => false,
            RegexNodeKind.Choice => empty > 0,
            RegexNodeKind.Repeat => value == 0 || empty > 0,
            _ => empty == children.Length,
        };
    }
}
