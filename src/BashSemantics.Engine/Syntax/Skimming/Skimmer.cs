namespace BashSemantics.Engine.Syntax;

/// <summary>
/// Finds the end of a function's body without building its tree, since a library defines far more functions than a script calls.
/// It knows only the common part of the grammar, and gives up on all else, errors included, which leaves them to the parser.
/// What it accepts, the parser must accept too, and end in the same place.
/// </summary>
internal sealed class Skimmer
{
    private readonly SkimLexer lexer;

    public Skimmer(IParserContext context) => lexer = new SkimLexer(context, this);

    /// <summary>From just after an opening brace to just after its closing one; -1 if it gave up.</summary>
    public int FindEndOfGroup(string text, int position)
    {
        lexer.Restart(text, position);
        SkipListUntil(TokenKind.CloseBrace);
        return lexer.Kind == TokenKind.CloseBrace ? lexer.Position : -1;
    }

    /// <summary>Steps over the current token and the commands after it, and stops at the closer.</summary>
    public void SkipListUntil(TokenKind closer)
    {
        lexer.AdvancePastNewlines(Expect.Command);
        SkipList();
        lexer.Require(lexer.Kind == closer);
    }

    private void SkipList()
    {
        lexer.Descend();
        do
        {
            SkipAndOr();
            if (lexer.Kind is not (TokenKind.Newline or TokenKind.Semicolon or TokenKind.Ampersand))
            {
                break;
            }

            lexer.AdvancePastNewlines(Expect.Command);
        }
        while (lexer.StartsCommand);

        lexer.Ascend();
    }

    private void SkipAndOr()
    {
        for (bool startsPipeline = true; ; lexer.AdvancePastNewlines(Expect.Command))
        {
            if (startsPipeline && lexer.Kind == TokenKind.Bang)
            {
                lexer.Advance(Expect.Command);
            }

            if (lexer.Kind == TokenKind.Word)
            {
                SkipSimple();
            }
            else
            {
                SkipCompound();
            }

            startsPipeline = lexer.Kind is TokenKind.And or TokenKind.Or;
            if (!startsPipeline && lexer.Kind != TokenKind.Pipe)
            {
                return;
            }
        }
    }

    private void SkipSimple()
    {
        while (lexer.Kind == TokenKind.Word && WordShapes.ValueStart(lexer.Word) >= 0)
        {
            lexer.Advance(Expect.Assignment);
        }

        // A redirection before the name changes what may follow.
        lexer.Require(lexer.Kind != SkimLexer.Redirection);
        Expect expect = lexer.Kind == TokenKind.Word && WordShapes.TakesArrayArguments(lexer.Word) ? Expect.Array : Expect.Argument;
        while (lexer.Kind == TokenKind.Word)
        {
            lexer.Advance(expect);
        }

        while (lexer.Kind == SkimLexer.Redirection)
        {
            SkipRedirection();
            SkipWords();
        }
    }

    private void SkipCompound()
    {
        switch (lexer.Kind)
        {
            case TokenKind.OpenBrace:
                SkipListUntil(TokenKind.CloseBrace);
                break;
            case TokenKind.OpenParenthesis:
                SkipListUntil(TokenKind.CloseParenthesis);
                break;
            case TokenKind.If:
                SkipIf();
                break;
            case TokenKind.While or TokenKind.Until:
                SkipListUntil(TokenKind.Do);
                SkipListUntil(TokenKind.Done);
                break;
            case TokenKind.For:
                SkipForHeading();
                SkipListUntil(TokenKind.Done);
                break;
            case TokenKind.Case:
                SkipCase();
                break;
            case TokenKind.OpenCondition:
                SkipConditions();
                lexer.Require(lexer.IsWord("]]"));
                break;
            default:
                lexer.Require(lexer.Kind == TokenKind.Arithmetic);
                break;
        }

        lexer.Advance(Expect.Command);
        while (lexer.Kind == SkimLexer.Redirection)
        {
            SkipRedirection();
        }
    }

    private void SkipRedirection()
    {
        lexer.Advance(Expect.Argument);

        // In `>&-x` the dash is a word of its own.
        lexer.Require(lexer.Kind == TokenKind.Word && lexer.Word is not ['-', _, ..]);
        lexer.Advance(Expect.Argument);
    }

    private void SkipWords()
    {
        while (lexer.Kind == TokenKind.Word)
        {
            lexer.Advance(Expect.Argument);
        }
    }

    private void SkipIf()
    {
        do
        {
            SkipListUntil(TokenKind.Then);
            lexer.AdvancePastNewlines(Expect.Command);
            SkipList();
        }
        while (lexer.Kind == TokenKind.Elif);

        if (lexer.Kind == TokenKind.Else)
        {
            SkipListUntil(TokenKind.Fi);
        }

        lexer.Require(lexer.Kind == TokenKind.Fi);
    }

    /// <summary>Stops at <c>do</c>.</summary>
    private void SkipForHeading()
    {
        lexer.Advance(Expect.Keyword);
        if (lexer.Kind == TokenKind.Arithmetic)
        {
            lexer.Require(WordShapes.HasThreeClauses(lexer.Word[2..^2]));
            lexer.Advance(Expect.Command);
        }
        else
        {
            lexer.Take(TokenKind.Word, Expect.Argument);
            if (lexer.IsWord("in"))
            {
                SkipWords();
            }
        }

        lexer.Require(lexer.Kind is TokenKind.Semicolon or TokenKind.Newline);
        lexer.AdvancePastNewlines(Expect.Command);
        lexer.Require(lexer.Kind == TokenKind.Do);
    }

    private void SkipCase()
    {
        lexer.Advance(Expect.Argument);
        lexer.Take(TokenKind.Word, Expect.Argument);
        lexer.Require(lexer.IsWord("in"));
        do
        {
            lexer.AdvancePastNewlines(Expect.Argument);
            if (lexer.IsWord("esac"))
            {
                return;
            }

            SkipCaseClause();
        }
        while (lexer.Kind == TokenKind.CaseBreak);

        lexer.Require(lexer.Kind == TokenKind.Esac);
    }

    private void SkipCaseClause()
    {
        if (lexer.Kind == TokenKind.OpenParenthesis)
        {
            lexer.Advance(Expect.Argument);
        }

        lexer.Take(TokenKind.Word, Expect.Argument);
        while (lexer.Kind == TokenKind.Pipe)
        {
            lexer.Advance(Expect.Argument);
            lexer.Take(TokenKind.Word, Expect.Argument);
        }

        lexer.Require(lexer.Kind == TokenKind.CloseParenthesis);
        lexer.AdvancePastNewlines(Expect.Command);
        if (lexer.StartsCommand)
        {
            SkipList();
        }
    }

    /// <summary>Starts at the token before them.</summary>
    private void SkipConditions()
    {
        lexer.Descend();
        do
        {
            lexer.AdvancePastNewlines(Expect.Argument);
            if (lexer.IsWord("!"))
            {
                lexer.Advance(Expect.Argument);
            }

            if (lexer.Kind == TokenKind.OpenParenthesis)
            {
                SkipConditions();
                lexer.Take(TokenKind.CloseParenthesis, Expect.Argument);
            }
            else
            {
                SkipTest();
            }
        }
        while (lexer.Kind is TokenKind.And or TokenKind.Or);

        lexer.Ascend();
    }

    private void SkipTest()
    {
        lexer.Require(!lexer.IsWord("!"));
        bool isUnary = lexer.Word is ['-', char letter] && UnaryCondition.IsOperator(letter);
        TakeOperand();
        if (isUnary)
        {
            TakeOperand();
        }
        else if (lexer.Kind == TokenKind.Word && ConditionParser.RightOperandOf(lexer.Word) is { } expect)
        {
            lexer.Advance(expect);
            TakeOperand();
        }
    }

    private void TakeOperand()
    {
        lexer.Require(!lexer.IsWord("]]"));
        lexer.Take(TokenKind.Word, Expect.Argument);
    }
}
