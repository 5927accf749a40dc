namespace BashSemantics.Utilities.Awk;

/// <summary>Parses rules, functions and statements.</summary>
internal sealed class ScriptParser(TokenReader tokens, Scope scope)
{
    private readonly ExpressionParser expressions = new(tokens, scope);
    private int openLoops, openSwitches;

    private bool AtEndOfStatement => tokens.Symbol is ";" or "\n" or "}" || tokens.Next.Kind == TokenKind.End;

    public Script Parse()
    {
        Dictionary<string, List<Statement>> actions = new() { ["BEGIN"] = [], ["BEGINFILE"] = [], ["ENDFILE"] = [], ["END"] = [] };
        List<Statement> rules = [];
        bool readsInput = false;
        for (tokens.SkipSeparators(); tokens.Next.Kind != TokenKind.End; tokens.SkipSeparators())
        {
            if (tokens.Take("function") || tokens.Take("func"))
            {
                ParseFunction();
                continue;
            }

            readsInput |= tokens.Symbol != "BEGIN";
            if (actions.TryGetValue(tokens.Symbol, out List<Statement>? action))
            {
                tokens.Take();
                action.Add(ParseBlock());
            }
            else
            {
                rules.Add(ParseRule());
            }
        }

        Block? Joined(string name) => actions[name].Count == 0 ? null : new Block([.. actions[name]]);
        return new Script(
            Joined("BEGIN"), Joined("BEGINFILE"), readsInput ? new Block([.. rules]) : null, Joined("ENDFILE"), Joined("END"));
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
            case "switch":
                return ParseSwitch();
            default:
                Statement statement = ParseSimpleStatement();
                if (!tokens.Take(";") && !AtEndOfStatement)
                {
                    throw tokens.Unexpected();
                }

                return statement;
        }
    }

    private Switch ParseSwitch()
    {
        tokens.Take();
        Expression subject = ParseCondition();
        tokens.TakeAndContinue("\n");
        tokens.ExpectAndContinue("{");
        List<(Expression? Label, Statement Body)> cases = [];
        openSwitches++;
        while (!tokens.Take("}"))
        {
            Expression? label = null;
            if (!tokens.Take("default"))
            {
                tokens.Expect("case");
                label = expressions.ParseConcatenation();
            }

            tokens.Expect(":");
            List<Statement> body = [];
            for (tokens.SkipSeparators(); tokens.Symbol is not ("case" or "default" or "}"); tokens.SkipSeparators())
            {
                body.Add(ParseStatement());
            }

            cases.Add((label, new Block([.. body])));
        }

        openSwitches--;
        return new Switch(subject, cases);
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
        if (tokens.SymbolAt(1) == "in" && tokens.SymbolAt(3) is ")" or "[")
        {
            Target key = scope.Variable(tokens.ExpectName());
            tokens.Take();
            Variable table = expressions.ParseArrayName();
            tokens.Expect(")");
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
            "delete" => new Delete(expressions.ParseArrayName()),
            "next" => new Jump(Flow.Next, null),
            "nextfile" => new Jump(Flow.NextFile, null),
            "break" when openLoops + openSwitches > 0 => new Jump(Flow.Break, null),
            "continue" when openLoops > 0 => new Jump(Flow.Continue, null),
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
