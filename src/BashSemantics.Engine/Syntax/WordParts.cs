using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Syntax;

/// <summary>A piece of a word, with its quotes resolved.</summary>
internal abstract record WordPart
{
    /// <summary>The parts and all those inside them, in order, but not those of the commands that they run.</summary>
    public static List<WordPart> Flatten(WordPart[] parts)
    {
        List<WordPart> all = [];
        AddAll(parts, all);
        return all;
    }

    private static void AddAll(WordPart[] parts, List<WordPart> all)
    {
        LimitException.ProbeStack();
        foreach (WordPart part in parts)
        {
            all.Add(part);
            AddAll(Inside(part), all);
        }
    }

    private static WordPart[] Inside(WordPart part) => part switch
    {
        DoubleQuotedPart quoted => quoted.Parts,
        ArithmeticPart arithmetic => arithmetic.Parts,
        SubscriptPart subscript => subscript.Parts,
        PosixChoicePart choice => choice.Usual,
        ProcessPart process => [process.Command],
        ParameterPart parameter =>
        [
            .. parameter.Subscript is null ? [] : WordParser.Parse(parameter.Subscript, WordContext.Key),
            .. parameter.Operand,
            .. parameter.SecondOperand ?? [],
        ],
        _ => [],
    };
}

internal sealed record LiteralPart(string Text, bool IsQuoted) : WordPart;

/// <summary><paramref name="Prefix"/> is what follows the tilde: nothing, a user, <c>+</c>, <c>-</c> or a stack position.</summary>
internal sealed record TildePart(string Prefix) : WordPart;

internal sealed record DoubleQuotedPart(WordPart[] Parts) : WordPart;

/// <summary><c>$(...)</c>, <c>${ ...; }</c>, or a command in backquotes.</summary>
/// <param name="Source">The command's text.</param>
/// <param name="Syntax">Null where bash parses the text only when it runs: in backquotes, here-documents and values.</param>
/// <param name="Line">The line on which the text of <paramref name="Syntax"/> starts.</param>
internal sealed record CommandPart(Word Source, Command? Syntax = null, int Line = 0) : WordPart
{
    public SubstitutionKind Kind { get; init; }
}

internal sealed record ProcessPart(CommandPart Command, bool IsInput) : WordPart;

internal sealed record ArithmeticPart(WordPart[] Parts) : WordPart;

/// <summary>What stands between brackets in arithmetic. It is expanded once, so <c>(( n[$key]++ ))</c> works for any key.</summary>
internal sealed record SubscriptPart(WordPart[] Parts) : WordPart;

/// <summary>A word that POSIX mode reads differently. The mode when it is expanded decides.</summary>
internal sealed record PosixChoicePart(WordPart[] Usual, WordPart[] InPosixMode, bool IsAboutQuotes) : WordPart;

/// <summary>Text with a <c>$(</c> that the grammar cannot read. The error's lines count from 0.</summary>
internal sealed record SyntaxErrorPart(SyntaxException Error) : WordPart;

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

    /// <summary>The second operand as it was written; for <c>${x@Q}</c>, the whole word, which an error shows.</summary>
    public Word? Source { get; init; }
}
