namespace BashSemantics.Utilities.Bc;

/// <summary>Compiles statements to closures, and defines functions as it meets them.</summary>
internal sealed class BcParser(BcLexer tokens, BcMachine machine)
{
    private readonly BcExpressionParser expressions = new(tokens, machine);
    private int openLoops;
    private bool inFunction;

    private bool AtEndOfStatement => tokens.Next is ";" or "\n" or "}" or "";

    /// <summary>The statements up to the end of a line, which run together. Null at the end of the input.</summary>
    public Func<BcFlow>? ParseLine()
    {
        openLoops = 0;
        inFunction = false;
        if (tokens.Take("define"))
        {
            ParseFunction();
            return Sequence([]);
        }

        return tokens.Next == "" ? null : ParseList("\n");
    }

    private static Func<BcFlow> Do(Action action) => () =>
    {
        action();
        return BcFlow.Normal;
    };

    private static Func<BcFlow> Sequence(List<Func<BcFlow>> statements) => () =>
    {
        BcFlow flow = BcFlow.Normal;
        for (int i = 0; i < statements.Count && flow == BcFlow.Normal; i++)
        {
            flow = statements[i]();
        }

        return flow;
    };

    private static string Unescape(string text)
    {
        var result = new StringBuilder();
        for (int at = 0; at < text.Length; at++)
        {
            bool escapes = text[at] == '\\' && at + 1 < text.Length;
            result.Append(escapes ? text[++at] switch { 'q' => '"', '\\' => '\\', var letter => Escapes.Control(letter) } : text[at]);
        }

        return result.ToString();
    }

    private Func<BcFlow> ParseList(string end)
    {
        List<Func<BcFlow>> statements = [];
        while (!tokens.Take(end))
        {
            if (!tokens.Take(";") && !tokens.Take("\n"))
            {
                statements.Add(ParseStatement());
                if (!AtEndOfStatement)
                {
                    throw BcLexer.Error();
                }
            }
        }

        return Sequence(statements);
    }

    private List<BcLocal> ParseLocals()
    {
        List<BcLocal> locals = [];
        do
        {
            bool byReference = tokens.Take("*");
            string name = tokens.TakeName();
            if (tokens.Take("["))
            {
                tokens.Expect("]");
                name += "[]";
            }

            locals.Add(new BcLocal(name, byReference));
        }
        while (tokens.Take(","));
        return locals;
    }

    private void ParseFunction()
    {
        string name = tokens.TakeName();
        bool isVoid = name == "void" && tokens.AtName;
        if (isVoid)
        {
            name = tokens.Take();
        }

        tokens.Expect("(");
        List<BcLocal> parameters = tokens.Next == ")" ? [] : ParseLocals();
        tokens.Expect(")");
        tokens.SkipNewlines();
        tokens.Expect("{");
        tokens.SkipNewlines();
        List<BcLocal> automatics = tokens.Take("auto") ? ParseLocals() : [];
        inFunction = true;
        machine.Functions[name] = new BcFunction(parameters, automatics, ParseList("}"), isVoid);
    }

    private Func<BcFlow> ParseStatement()
    {
        LimitException.ProbeStack();
        if (tokens.Next is not ("{" or "if" or "while" or "for" or "break" or "continue" or "return" or "print" or "halt" or "quit"
            or ['"', ..]))
        {
            return ParseExpressionStatement();
        }

        string word = tokens.Take();
        return word switch
        {
            "{" => ParseList("}"),
            "if" => ParseIf(),
            "while" => ParseLoop(null, ParseCondition(), null),
            "for" => ParseFor(),
            "break" or "continue" when openLoops > 0 => () => word == "break" ? BcFlow.Break : BcFlow.Continue,
            "return" when inFunction => ParseReturn(),
            "print" => ParsePrint(),
            "halt" => () => throw new UtilityException(null, 0),
            "quit" => throw new UtilityException(null, 0),
            ['"', .. var text] => Do(() => machine.Write(text)),
            _ => throw new BcSyntaxException($"{word} is not allowed here"),
        };
    }

    private Func<BcFlow> ParseExpressionStatement()
    {
        Func<BcNumber> expression = expressions.Parse();
        bool isAssignment = ReferenceEquals(expression, expressions.LastAssignment);
        string called = ReferenceEquals(expression, expressions.LastCall.Call) ? expressions.LastCall.Name : "";
        return Do(() =>
        {
            BcNumber value = expression();
            if (!isAssignment && machine.Functions.GetValueOrDefault(called) is not { IsVoid: true })
            {
                machine.Print(value);
                machine.Write("\n");
            }
        });
    }

    private Func<BcNumber> ParseCondition()
    {
        tokens.Expect("(");
        Func<BcNumber> condition = expressions.Parse();
        tokens.Expect(")");
        return condition;
    }

    private Func<BcFlow> ParseBody()
    {
        tokens.SkipNewlines();
        return ParseStatement();
    }

    private Func<BcFlow> ParseIf()
    {
        Func<BcNumber> condition = ParseCondition();
        Func<BcFlow> then = ParseBody(), otherwise = tokens.Take("else") ? ParseBody() : Sequence([]);
        return () => condition().IsZero ? otherwise() : then();
    }

    private Func<BcFlow> ParseFor()
    {
        Func<BcNumber>? Part(string end)
        {
            Func<BcNumber>? part = tokens.Next == end ? null : expressions.Parse();
            tokens.Expect(end);
            return part;
        }

        tokens.Expect("(");
        return ParseLoop(Part(";"), Part(";"), Part(")"));
    }

    private Func<BcFlow> ParseLoop(Func<BcNumber>? start, Func<BcNumber>? condition, Func<BcNumber>? step)
    {
        openLoops++;
        Func<BcFlow> body = ParseBody();
        openLoops--;
        return () =>
        {
            for (start?.Invoke(); condition?.Invoke().IsZero != true; step?.Invoke())
            {
                machine.Bc.Cancellation.ThrowIfCancellationRequested();
                if (body() is >= BcFlow.Break and var flow)
                {
                    return flow == BcFlow.Break ? BcFlow.Normal : flow;
                }
            }

            return BcFlow.Normal;
        };
    }

    private Func<BcFlow> ParseReturn()
    {
        Func<BcNumber>? value = AtEndOfStatement || tokens.Next == "else" ? null : expressions.Parse();
        return () =>
        {
            machine.Returned = value?.Invoke() ?? default;
            return BcFlow.Return;
        };
    }

    private Func<BcFlow> ParsePrint()
    {
        List<Func<BcFlow>> items = [];
        do
        {
            if (tokens.Next.StartsWith('"'))
            {
                string text = Unescape(tokens.Take()[1..]);
                items.Add(Do(() => machine.Write(text)));
            }
            else
            {
                Func<BcNumber> value = expressions.Parse();
                items.Add(Do(() => machine.Print(value())));
            }
        }
        while (tokens.Take(","));
        return Sequence(items);
    }
}
