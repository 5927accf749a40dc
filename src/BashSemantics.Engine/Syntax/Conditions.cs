using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Syntax;

/// <summary>An expression inside <c>[[ ]]</c>.</summary>
internal abstract record Condition
{
    /// <summary>The operands, from left to right.</summary>
    public Word[] Words()
    {
        LimitException.ProbeStack();
        return this switch
        {
            LogicalCondition logical => [.. logical.Left.Words(), .. logical.Right.Words()],
            NegatedCondition negated => negated.Operand.Words(),
            GroupedCondition grouped => grouped.Operand.Words(),
            BinaryCondition binary => [binary.Left, binary.Right],
            _ => [((UnaryCondition)this).Operand],
        };
    }
}

internal sealed record LogicalCondition(bool IsAnd, Condition Left, Condition Right) : Condition;

internal sealed record NegatedCondition(Condition Operand) : Condition;

internal sealed record GroupedCondition(Condition Operand) : Condition;

/// <summary><paramref name="Operator"/> is the letter after the dash. A lone word is <c>-n word</c>.</summary>
internal sealed record UnaryCondition(char Operator, Word Operand) : Condition
{
    public static bool IsOperator(char letter) => "abcdefghknoprstuvwxzGLNORS".Contains(letter, StringComparison.Ordinal);
}

internal sealed record BinaryCondition(string Operator, Word Left, Word Right) : Condition;
