namespace BashSemantics.Engine.Syntax;

/// <summary>An expression inside <c>[[ ]]</c>.</summary>
internal abstract record Condition;

internal sealed record LogicalCondition(bool IsAnd, Condition Left, Condition Right) : Condition;

internal sealed record NegatedCondition(Condition Operand) : Condition;

internal sealed record GroupedCondition(Condition Operand) : Condition;

/// <summary><paramref name="Operator"/> is the letter after the dash. A lone word is <c>-n word</c>.</summary>
internal sealed record UnaryCondition(char Operator, Word Operand) : Condition
{
    public static bool IsOperator(char letter) => "abcdefghknoprstuvwxzGLNORS".Contains(letter, StringComparison.Ordinal);
}

internal sealed record BinaryCondition(string Operator, Word Left, Word Right) : Condition;
