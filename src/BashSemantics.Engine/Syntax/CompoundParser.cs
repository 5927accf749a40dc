using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Syntax;

/// <summary>The grammar of compound commands, without the redirections that may follow them.</summary>
internal sealed class CompoundParser(Lexer lexer, CommandParser commands)
{
    private ConditionParser? conditions;
    private ListBuffer<Word> words;
    private ListBuffer<CaseClause> clauses;

    public Command Parse()
    {
        int line = lexer.Line, start = lexer.Start;
        switch (lexer.Kind)
        {
            case TokenKind.OpenBrace:
                return new GroupCommand(line, ParseBetween(TokenKind.OpenBrace, TokenKind.CloseBrace)) { Span = lexer.SpanFrom(start) };
            case TokenKind.OpenParenthesis:
                lexer.Advance(Expect.Command);
                return ParseRestOfSubshell(start);
            case TokenKind.If:
                return ParseIf();
            case TokenKind.While or TokenKind.Until:
                bool isUntil = lexer.Kind == TokenKind.Until;
                Command test = ParseAfter(lexer.Kind);
                return new WhileCommand(line, isUntil, test, ParseBetween(TokenKind.Do, TokenKind.Done)) { Span = lexer.SpanFrom(start) };
            case TokenKind.For or TokenKind.Select:
                return ParseFor();
            case TokenKind.Case:
                return ParseCase();
            case TokenKind.Arithmetic:
                return new ArithmeticCommand(line, lexer.Word!) { Span = Close(TokenKind.Arithmetic, start) };
            case TokenKind.OpenCondition:
                return (conditions ??= new ConditionParser(lexer)).Parse();
            default:
                throw lexer.Unexpected();
        }
    }

    public Command ParseRestOfSubshell(int start)
    {
        Command body = commands.ParseList();
        return new SubshellCommand(lexer.Line, body) { Span = Close(TokenKind.CloseParenthesis, start) };
    }

    /// <summary>One clause of <c>for ((;;))</c>, less its leading blanks.</summary>
    private static Word SliceClause(Word header, int start, int end)
    {
        start = end - header.Text.AsSpan(start, end - start).TrimStart(" \t").Length;
        return start == end ? new Word("1") : header.Slice(start, end);
    }

    /// <summary>Takes a command's last token.</summary>
    private SourceSpan Close(TokenKind closer, int start)
    {
        lexer.Take(closer, Expect.Command);
        return lexer.SpanFrom(start);
    }

    private Command ParseAfter(TokenKind opener)
    {
        lexer.Take(opener, Expect.Command);
        return commands.ParseList();
    }

    private Command ParseBetween(TokenKind opener, TokenKind closer)
    {
        Command body = ParseAfter(opener);
        lexer.Take(closer, Expect.Command);
        return body;
    }

    private IfCommand ParseIf()
    {
        LimitException.ProbeStack();
        int line = lexer.Line, start = lexer.Start;
        Command test = ParseAfter(lexer.Kind);
        Command then = ParseAfter(TokenKind.Then);
        if (lexer.Kind == TokenKind.Elif)
        {
            return new IfCommand(line, test, then, ParseIf()) { Span = lexer.SpanFrom(start) };
        }

        Command? otherwise = lexer.Kind == TokenKind.Else ? ParseAfter(TokenKind.Else) : null;
        return new IfCommand(line, test, then, otherwise) { Span = Close(TokenKind.Fi, start) };
    }

    private Command ParseFor()
    {
        int start = lexer.Start;
        bool isSelect = lexer.Kind == TokenKind.Select;
        lexer.Advance(Expect.Argument);
        int line = lexer.Line;
        if (!isSelect && lexer.Kind == TokenKind.OpenParenthesis && lexer.TryReadArithmetic() is { } header)
        {
            return ParseArithmeticFor(line, start, header);
        }

        // Straight after the name, `in` and `do` are reserved even where an alias could stand.
        Word variable = lexer.TakeWord(Expect.InOrDo);
        lexer.SkipNewlines(Expect.Command);
        Word[] values = lexer.Kind == TokenKind.In || lexer.Current.IsWord("in") ? ParseForWords() : [new Word("\"$@\"")];
        return new ForCommand(line, isSelect, variable, values, ParseLoopBody()) { Span = lexer.SpanFrom(start) };
    }

    private Word[] ParseForWords()
    {
        int first = words.Count;
        for (lexer.Advance(Expect.Argument); lexer.Kind == TokenKind.Word; lexer.Advance(Expect.Argument))
        {
            words.Add(lexer.Word!);
        }

        return words.TakeFrom(first);
    }

    private Command ParseLoopBody()
    {
        if (lexer.Kind is TokenKind.Semicolon or TokenKind.Newline)
        {
            lexer.AdvancePastNewlines(Expect.Command);
        }
        else if (lexer.Current.IsWord("do"))
        {
            // `for i do`, where no reserved word was expected.
            return ParseBetween(TokenKind.Word, TokenKind.Done);
        }

        return lexer.Kind == TokenKind.OpenBrace
            ? ParseBetween(TokenKind.OpenBrace, TokenKind.CloseBrace)
            : ParseBetween(TokenKind.Do, TokenKind.Done);
    }

    private ArithmeticForCommand ParseArithmeticFor(int line, int start, Word header)
    {
        lexer.Advance(Expect.Command);
        Command body = ParseLoopBody();
        string text = header.Text;
        int first = WordShapes.FindUnquoted(text, 0, ';');
        int second = WordShapes.FindUnquoted(text, first + 1, ';');
        if (!WordShapes.HasThreeClauses(text))
        {
            string problem = second == text.Length ? "arithmetic expression required" : "`;' unexpected";
            throw new SyntaxException([new(line, $"syntax error: {problem}"), new(line, $"syntax error: `(({text}))'")], 1);
        }

        Word step = SliceClause(header, second + 1, text.Length);
        return new ArithmeticForCommand(line, SliceClause(header, 0, first), SliceClause(header, first + 1, second), step, body)
        {
            Span = lexer.SpanFrom(start),
        };
    }

    private CaseCommand ParseCase()
    {
        int start = lexer.Start;
        lexer.Advance(Expect.Argument);
        int line = lexer.Line;
        Word subject = lexer.TakeWord(Expect.InOrDo);
        lexer.SkipNewlines(Expect.Argument);
        if (!lexer.Current.IsWord("in"))
        {
            throw lexer.Unexpected();
        }

        int first = clauses.Count;
        while (lexer.Kind != TokenKind.Esac)
        {
            lexer.AdvancePastNewlines(Expect.Argument);
            if (lexer.Current.IsWord("esac"))
            {
                break;
            }

            CaseClause clause = ParseCaseClause();
            clauses.Add(clause);
        }

        lexer.Advance(Expect.Command);
        return new CaseCommand(line, subject, clauses.TakeFrom(first)) { Span = lexer.SpanFrom(start) };
    }

    /// <summary>Stops at the clause's terminator, or at <c>esac</c>.</summary>
    private CaseClause ParseCaseClause()
    {
        if (lexer.Kind == TokenKind.OpenParenthesis)
        {
            lexer.Advance(Expect.Argument);
        }

        int first = words.Count;
        while (true)
        {
            Word pattern = lexer.TakeWord(Expect.Argument);
            words.Add(pattern);
            if (lexer.Kind != TokenKind.Pipe)
            {
                break;
            }

            lexer.Advance(Expect.Argument);
        }

        Word[] patterns = words.TakeFrom(first);
        lexer.Require(TokenKind.CloseParenthesis);
        lexer.AdvancePastNewlines(Expect.Command);
        Command? body = lexer.Current.StartsCommand ? commands.ParseList() : null;
        return new CaseClause(patterns, body, lexer.Kind switch
        {
            TokenKind.CaseBreak or TokenKind.Esac => CaseEnding.Break,
            TokenKind.CaseFallThrough => CaseEnding.FallThrough,
            TokenKind.CaseTestNext => CaseEnding.TestNext,
            _ => throw lexer.Unexpected(),
        });
    }
}
