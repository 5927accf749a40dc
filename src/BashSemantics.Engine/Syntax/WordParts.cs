namespace BashSemantics.Engine.Syntax;

/// <summary>A piece of a word, with its quotes resolved.</summary>
internal abstract record WordPart;

internal sealed record LiteralPart(string Text, bool IsQuoted) : WordPart;

/// <summary><paramref name="Prefix"/> is what follows the tilde: nothing, a user, <c>+</c>, <c>-</c> or a stack position.</summary>
internal sealed record TildePart(string Prefix) : WordPart;

internal sealed record DoubleQuotedPart(WordPart[] Parts) : WordPart;

internal sealed record CommandPart(Command Command) : WordPart;

/// <summary>A substitution whose text bash parses only when it runs, as in backquotes.</summary>
internal sealed record UnparsedCommandPart(string Text) : WordPart;

internal sealed record ProcessPart(Command Command, bool IsInput) : WordPart;

internal sealed record ArithmeticPart(WordPart[] Parts) : WordPart;

/// <summary>Text that is an error only if it is expanded.</summary>
internal sealed record InvalidPart(string Message) : WordPart;

internal enum ParameterOperator
{
    None, Length, Keys, Names, UseDefault, AssignDefault, Require, UseAlternative, RemovePrefix, RemoveSuffix, Replace, Slice,
    Upper, Lower, Toggle, Transform,
}

/// <summary>What a word is for, where that changes how its lists are joined.</summary>
internal enum WordRole { Other, Value, HereDocument }

/// <summary><c>$name</c> or <c>${...}</c>.</summary>
internal sealed record ParameterPart(string Name) : WordPart
{
    public Word? Subscript { get; init; }

    public bool IsBraced { get; init; }

    public bool IsIndirect { get; init; }

    public WordRole Role { get; init; }

    public ParameterOperator Operator { get; init; }

    /// <summary>The operator's second form: <c>:-</c> for <c>-</c>, <c>##</c> for <c>#</c>, <c>${!x*}</c> for <c>${!x@}</c>.</summary>
    public bool IsVariant { get; init; }

    /// <summary>The letter of <c>${x@Q}</c>.</summary>
    public char Letter { get; init; }

    /// <summary>The default, pattern or offset.</summary>
    public WordPart[] Operand { get; init; } = [];

    /// <summary>The replacement or length.</summary>
    public WordPart[]? SecondOperand { get; init; }
}
