namespace BashSemantics.Utilities.Awk;

/// <summary>Parses rules, functions and statements.</summary>
internal sealed class ScriptParser(TokenReader tokens, Scope scope)
{
    private readonly ExpressionParser expressions = new(tokens, scope);
    private int openLoops;

    private bool AtEndOfStatement => tokens.Symbol is ";" or "\n" or "}" || tokens.Next.Kind == TokenKind.End;

    public Script Parse()
    {
        List<Statement> begin = [];
        List<Statement> rules = [];
        List<Statement> end = [];
        for (tokens.SkipSeparators(); tokens.Next.Kind != TokenKind.End; tokens.SkipSeparators())
        {
            if (tokens.Take("function") || tokens.Take("func"))
            {
                ParseFunction();
            }
            else if (tokens.Symbol is "BEGIN" or "END")
            {
                (tokens.Take().Text == "BEGIN" ? begin : end).Add(ParseBlock());
            }
            else
            {
                rules.Add(ParseRule());
            }
        }

        return new Script(new Block([.. begin]), rules.Count + end.Count > 0 ? new Block([.. rules]) : null, new Block([.. end]));
    }

    private void ParseFunction()
    {
        Function function = scope.Function(tokens.ExpectName());
        if (function.Body is not null)
        {
            throw tokens.Error($"function `{function.Name}' is already defined");
        }

        scope.Parameters = [];
        tokens.Expect("(");
        while (tokens.Symbol != ")" && (scope.Parameters.Count == 0 || tokens.TakeAndContinue(",")))
        {
            scope.Parameters.Add(tokens.ExpectName());
        }

        tokens.ExpectAndContinue(")");
        function.ParameterCount = scope.Parameters.Count;
        function.Body = ParseBlock();
        scope.Parameters = null;
    }

    private Statement ParseRule()
    {
        if (tokens.Symbol == "{")
        {
            return ParseBlock();
        }

        Expression pattern = expressions.Parse();
        if (tokens.TakeAndContinue(","))
        {
            pattern = new RangePattern(pattern, expressions.Parse());
        }

        return new If(pattern,
            tokens.Symbol == "{" ? ParseBlock() : AtEndOfStatement ? new Print([], false, "", null) : throw tokens.Unexpected(), null);
    }

    private Statement ParseBlock()
    {
        List<Statement> statements = [];
        tokens.Expect("{");
        for (tokens.SkipSeparators(); !tokens.Take("}"); tokens.SkipSeparators())
        {
            statements.Add(ParseStatement());
        }

        return statements is [var only] ? only : new Block([.. statements]);
    }

    private Statement ParseStatement()
    {
        LimitException.ProbeStack();
        switch (tokens.Symbol)
        {
            case "{":
                return ParseBlock();
            case ";":
                tokens.Take();
                return new Block([]);
            case "if":
                tokens.Take();
                Expression condition = ParseCondition();
                Statement then = ParseBody(isLoop: false);
                tokens.SkipSeparators();
                return new If(condition, then, tokens.Take("else") ? ParseBody(isLoop: false) : null);
            case "while":
                tokens.Take();
                return new Loop(ParseCondition(), null, ParseBody(isLoop: true), testsFirst: true);
            case "for":
                return ParseFor();
            default:
                Statement statement = ParseSimpleStatement();
                if (!tokens.Take(";") && !AtEndOfStatement)
                {
                    throw tokens.Unexpected();
                }

                return statement;
        }
    }

    private Expression ParseCondition()
    {
        tokens.Expect("(");
        Expression condition = expressions.Parse();
        tokens.Expect(")");
        return condition;
    }

    private Statement ParseBody(bool isLoop)
    {
        tokens.TakeAndContinue("\n");
        if (isLoop)
        {
            openLoops++;
        }

        Statement body = ParseStatement();
        if (isLoop)
        {
            openLoops--;
        }

        return body;
    }

    private Statement ParseFor()
    {
        tokens.Take();
        tokens.Expect("(");
        if (tokens.SymbolAt(1) == "in" && tokens.SymbolAt(3) == ")")
        {
            Target key = scope.Variable(tokens.ExpectName());
            tokens.Take();
            Variable table = expressions.ParseArrayName();
            tokens.Take();
            return new ForIn(key, table, ParseBody(isLoop: true));
        }

        Statement start = tokens.Symbol == ";" ? new Block([]) : ParseSimpleStatement();
        tokens.ExpectAndContinue(";");
        Expression condition = tokens.Symbol == ";" ? new Constant(1) : expressions.Parse();
        tokens.ExpectAndContinue(";");
        Statement? step = tokens.Symbol == ")" ? null : ParseSimpleStatement();
        tokens.Expect(")");
        return new Block([start, new Loop(condition, step, ParseBody(isLoop: true), testsFirst: true)]);
    }

    private Statement ParseSimpleStatement()
    {
        if (tokens.Symbol is not ("print" or "printf" or "do" or "delete" or "next" or "nextfile"
            or "break" or "continue" or "exit" or "return"))
        {
            return new Evaluation(expressions.Parse());
        }

        string keyword = tokens.Take().Text;
        return keyword switch
        {
            "print" or "printf" => ParsePrint(formatted: keyword == "printf"),
            "do" => ParseDo(),
            "delete" => new Delete(expressions.ParseArrayName(), tokens.Symbol == "[" ? expressions.ParseSubscript() : null),
            "next" => new Jump(Flow.Next, null),
            "nextfile" => new Jump(Flow.NextFile, null),
            "break" or "continue" when openLoops > 0 => new Jump(keyword == "break" ? Flow.Break : Flow.Continue, null),
            "exit" => new Jump(Flow.Exit, AtEndOfStatement ? null : expressions.Parse()),
            "return" when scope.Parameters is not null =>
                new Jump(Flow.Return, AtEndOfStatement ? new Constant(Value.Unset) : expressions.Parse()),
            _ => throw tokens.Error($"`{keyword}' is not allowed here"),
        };
    }

    private Loop ParseDo()
    {
        Statement body = ParseBody(isLoop: true);
        tokens.SkipSeparators();
        tokens.Expect("while");
        return new Loop(ParseCondition(), null, body, testsFirst: false);
    }

    private Print ParsePrint(bool formatted)
    {
        Expression[] arguments = AtEndOfStatement || tokens.Symbol is ">" or ">>" or "|" or ")" ? [] : expressions.ParsePrintList();
        string redirection = tokens.Symbol is ">" or ">>" or "|" ? tokens.Take().Text : "";
        if (formatted && arguments.Length == 0)
        {
            throw tokens.Error("printf: no format");
        }

        return new Print(arguments, formatted, redirection, redirection == "" ? null : expressions.ParseConcatenation());
    }
}
