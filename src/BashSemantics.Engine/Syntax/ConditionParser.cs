using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Syntax;

/// <summary>The grammar inside <c>[[ ]]</c>.</summary>
internal sealed class ConditionParser(Lexer lexer)
{
    private ListBuffer<Condition> operands;

    // $LINENO is the line on which the outermost part of the expression was completed.
    private int completedLine;

    private bool AtClose => lexer.Current.IsWord("]]");

    private bool AtOperand => lexer.Kind == TokenKind.Word && !AtClose;

    /// <summary>The current token as errors name it, or null for a word, which they do not name.</summary>
    private string? OperatorText => lexer.Word is null || AtClose ? lexer.Current.Text : null;

    private string UnexpectedToken => OperatorText is { } text ? $"unexpected token `{text}', " : "";

    /// <summary>How to read what follows a binary operator; null for any other word.</summary>
    public static Expect? RightOperandOf(ReadOnlySpan<char> word) => word switch
    {
        "=" or "==" or "!=" => Expect.Pattern,
        "=~" => Expect.Regex,
        "<" or ">" or "-eq" or "-ne" or "-lt" or "-le" or "-gt" or "-ge" or "-nt" or "-ot" or "-ef" => Expect.Argument,
        _ => null,
    };

    /// <summary>Reads from <c>[[</c> through <c>]]</c>.</summary>
    public ConditionalCommand Parse()
    {
        int line = lexer.Line, start = lexer.Start;
        Condition condition = ParseChain(isAnd: false);
        if (AtClose)
        {
            int lastLine = completedLine;
            lexer.Advance(Expect.Command);
            return new ConditionalCommand(lastLine, condition) { Span = lexer.SpanFrom(start) };
        }

        throw Error(line, OperatorText switch
        {
            _ when lexer.Kind == TokenKind.End => "unexpected EOF while looking for `]]'",
            null => "syntax error in conditional expression",
            string text => $"syntax error in conditional expression: unexpected token `{text}'",
        });
    }

    /// <summary>Both operators are associative, so a balanced tree means the same and nothing recurses down a long chain.</summary>
    private Condition Join(bool isAnd, int first, int count) => count == 1
        ? operands[first]
        : new LogicalCondition(isAnd, Join(isAnd, first, count / 2), Join(isAnd, first + (count / 2), count - (count / 2)));

    /// <summary>Starts at the token before the chain.</summary>
    private Condition ParseChain(bool isAnd)
    {
        int first = operands.Count;
        do
        {
            Condition operand = isAnd ? ParseTerm() : ParseChain(isAnd: true);
            operands.Add(operand);
        }
        while (lexer.Kind == (isAnd ? TokenKind.And : TokenKind.Or));

        int count = operands.Count - first;
        if (count > 1)
        {
            completedLine = lexer.Line;
        }
        Condition chain = Join(isAnd, first, count);
        operands.Truncate(first);
        return chain;
    }

    private Condition ParseTerm()
    {
        bool negated = false;
        for (lexer.AdvancePastNewlines(Expect.Argument); lexer.Current.IsWord("!"); lexer.AdvancePastNewlines(Expect.Argument))
        {
            negated = !negated;
        }

        Condition term = lexer.Kind == TokenKind.OpenParenthesis ? ParseGroup() : ParseTest();
        return negated ? new NegatedCondition(term) : term;
    }

    private Condition ParseGroup()
    {
        LimitException.ProbeStack();
        int line = lexer.Line;
        Condition inner;
        try
        {
            inner = ParseChain(isAnd: false);
        }
        catch (SyntaxException error) when (error.Kind != SyntaxErrorKind.Substitution)
        {
            throw error.With(line, "expected `)'");
        }

        return lexer.Kind == TokenKind.CloseParenthesis
            ? Complete(new GroupedCondition(inner))
            : throw Error(line, $"{UnexpectedToken}expected `)'");
    }

    private Condition ParseTest()
    {
        if (!AtOperand)
        {
            throw Error(lexer.Line, AtClose ? null : $"unexpected token `{lexer.Current.Text}' in conditional command");
        }

        Word left = lexer.Word!;
        if (left.Text is ['-', char letter] && UnaryCondition.IsOperator(letter))
        {
            return Complete(new UnaryCondition(letter, ReadOperand(Expect.Argument, "unary")));
        }

        Advance(Expect.Argument, "conditional binary operator expected");
        if (AtClose || lexer.Kind is TokenKind.And or TokenKind.Or or TokenKind.CloseParenthesis)
        {
            completedLine = lexer.Line;
            return new UnaryCondition('n', left);
        }

        string? name = lexer.Kind switch { TokenKind.Less => "<", TokenKind.Greater => ">", _ => lexer.Word?.Text };
        if (name is null || RightOperandOf(name) is not { } expect)
        {
            throw Error(lexer.Line, $"{UnexpectedToken}conditional binary operator expected");
        }

        return Complete(new BinaryCondition(name, left, ReadOperand(expect, "binary")));
    }

    private Word ReadOperand(Expect expect, string arity)
    {
        Advance(expect, $"unexpected argument to conditional {arity} operator");
        if (AtOperand)
        {
            return lexer.Word!;
        }

        string named = OperatorText is { } text ? $"`{text}' " : "";
        throw Error(lexer.Line, $"unexpected argument {named}to conditional {arity} operator");
    }

    private void Advance(Expect expect, string messageIfUnclosed)
    {
        try
        {
            lexer.Advance(expect);
        }
        catch (SyntaxException error) when (error.Kind == SyntaxErrorKind.Unclosed)
        {
            throw error.With(lexer.Line, messageIfUnclosed);
        }
    }

    private Condition Complete(Condition term)
    {
        completedLine = lexer.Line;
        lexer.AdvancePastNewlines(Expect.Argument);
        return term;
    }

    private SyntaxException Error(int line, string? message) => new(message is null ? [] : [new(line, message)], lexer.Column)
    {
        Kind = lexer.IsAtEndOfInput ? SyntaxErrorKind.Grammar : SyntaxErrorKind.Conditional,
    };
}
