namespace BashSemantics.Utilities.Awk;

/// <summary>Parses expressions, with one method for each level of precedence from the loosest down.</summary>
internal sealed class ExpressionParser(TokenReader tokens, Scope scope)
{
    private const int MostSubscripts = 100;

    /// <summary>Outside parentheses, <c>&gt;</c> and <c>|</c> after <c>print</c> are redirections.</summary>
    private bool inPrint;

    /// <summary>The rest of a list in parentheses that was all the arguments of <c>print</c>.</summary>
    private Expression[]? printList;

    private int operatorCount;

    public Expression Parse()
    {
        LimitException.ProbeStack();
        Expression condition = ParseLogical("||");
        if (!tokens.TakeAndContinue("?"))
        {
            return condition;
        }

        Expression then = Parse();
        if (!tokens.TakeAndContinue(":"))
        {
            throw tokens.Unexpected();
        }

        return new Conditional(condition, then, Parse());
    }

    public Expression[] ParsePrintList()
    {
        inPrint = true;
        printList = null;
        Expression[] arguments = ParseList();
        inPrint = false;
        if (printList is null)
        {
            return arguments;
        }

        if (arguments is not [var only] || only != printList[0])
        {
            throw tokens.Unexpected();
        }

        return printList;
    }

    public Variable ParseArrayName()
    {
        string name = tokens.ExpectName();
        return ParseSubscripts(scope.Variable(name) as Variable ?? throw tokens.Error($"{name} is not an array"));
    }

    public Expression ParseConcatenation()
    {
        List<Expression> parts = [ParseArithmetic(additive: true)];
        while (tokens.Next.Kind is not (TokenKind.Symbol or TokenKind.End) || tokens.Symbol is "$" or "@" or "(" or "!" or "++" or "--")
        {
            parts.Add(ParseArithmetic(additive: true));
        }

        return parts is [var only] ? only : new Concatenation([.. parts]);
    }

    private Variable ParseSubscripts(Variable variable)
    {
        for (int depth = 0; tokens.Symbol == "["; depth++)
        {
            variable = depth < MostSubscripts ? new Element(variable, Subscript(ParseEnclosed("[", "]"))) : throw tokens.Unexpected();
        }

        return variable;
    }

    private Expression ParseAfterAt()
    {
        if (tokens.Next.Kind == TokenKind.Regex)
        {
            return new Constant(Value.FromPattern(ParseRegex().Pattern));
        }

        return tokens.Next.Kind == TokenKind.Call
            ? new IndirectCall(scope.Variable(tokens.Take().Text), ParseEnclosed("(", ")"))
            : throw tokens.Error($"@{tokens.Next.Text} is not supported");
    }

    private Expression Subscript(Expression[] parts) => parts.Length switch
    {
        0 => throw tokens.Unexpected(),
        1 => parts[0],
        _ => new Concatenation(
            [.. parts.SelectMany(part => (Expression[])[new GlobalVariable("SUBSEP", scope.Runtime.Global("SUBSEP")), part]).Skip(1)]),
    };

    private Expression[] ParseList()
    {
        List<Expression> items = [Parse()];
        while (tokens.TakeAndContinue(","))
        {
            items.Add(Parse());
        }

        return [.. items];
    }

    private Expression[] ParseEnclosed(string open, string close)
    {
        tokens.Expect(open);
        bool wasInPrint = inPrint;
        inPrint = false;
        Expression[] items = tokens.Symbol == close ? [] : ParseList();
        inPrint = wasInPrint;
        tokens.Expect(close);
        return items;
    }

    private Expression ParseLogical(string symbol)
    {
        List<Expression> operands = [];
        do
        {
            operands.Add(symbol == "||" ? ParseLogical("&&") : ParseMatch());
        }
        while (tokens.TakeAndContinue(symbol));
        return operands is [var only] ? only : new Logical([.. operands], decisive: symbol == "||");
    }

    private Expression ParseMatch()
    {
        Expression left = ParseComparison(ParseConcatenation());
        while (tokens.Symbol is "~" or "!~" or "in")
        {
            string symbol = tokens.Take().Text;
            left = Guard(symbol == "in"
                ? ParseComparison(new Membership(left, ParseArrayName()))
                : new Match(left, ParseComparison(ParseConcatenation()), symbol == "~"));
        }

        return left;
    }

    private Expression ParseComparison(Expression left)
    {
        while (tokens.Symbol == "|" && tokens.SymbolAt(1) == "getline" && !inPrint)
        {
            tokens.Take();
            tokens.Take();
            left = ContinueSum(new Getline(ParseGetlineTarget(), "|", left));
        }

        return tokens.Symbol is "<" or "<=" or "==" or "!=" or ">=" || (tokens.Symbol == ">" && !inPrint)
            ? new Comparison(left, tokens.Take().Text, ParseConcatenation())
            : left;
    }

    private Expression ParseArithmetic(bool additive)
    {
        if (additive)
        {
            return ContinueSum(ParseArithmetic(additive: false));
        }

        Expression left = ParseUnary();
        while (tokens.Symbol is "*" or "/" or "%")
        {
            left = Guard(new Arithmetic(left, tokens.Take().Text[0], ParseUnary()));
        }

        return left;
    }

    private Expression ContinueSum(Expression left)
    {
        while (tokens.Symbol is "+" or "-")
        {
            left = Guard(new Arithmetic(left, tokens.Take().Text[0], ParseArithmetic(additive: false)));
        }

        return left;
    }

    /// <summary>
    /// A long chain such as <c>1+1+1+...</c> is parsed by a loop but run by recursion, so now and then a node checks the stack.
    /// </summary>
    private Expression Guard(Expression node) => ++operatorCount % 64 == 0 ? new Grouping(node) : node;

    private Expression ParseUnary()
    {
        LimitException.ProbeStack();
        if (tokens.Symbol is "!" or "-" or "+")
        {
            return Signed(tokens.Take().Text, ParseUnary());
        }

        Expression operand = ParsePostfix();
        return tokens.Take("^") ? new Arithmetic(operand, '^', ParseUnary()) : operand;
    }

    private static Expression Signed(string symbol, Expression operand) =>
        symbol == "!" ? new Not(operand) : new Arithmetic(new Constant(symbol == "-" ? -1 : 1), '*', operand);

    /// <summary>An assignment binds to the variable just before it, whatever precedes that: <c>a &amp;&amp; b = 1</c>.</summary>
    private Expression ParsePostfix()
    {
        Expression operand = ParsePrimary();
        return operand is not Target target ? operand : tokens.Symbol switch
        {
            "++" or "--" => new Update(target, tokens.Take().Text[0], new Constant(1), yieldsOld: true),
            "=" when tokens.TakeAndContinue("=") => new Assignment(target, Parse()),
            "+=" or "-=" or "*=" or "/=" or "%=" or "^=" => new Update(target, tokens.Take().Text[0], Parse(), yieldsOld: false),
            _ => target,
        };
    }

    private Expression ParsePrimary()
    {
        LimitException.ProbeStack();
        return tokens.Next.Kind switch
        {
            TokenKind.Number => new Constant(BuiltinLibrary.ParseLiteral(tokens.Take().Text)),
            TokenKind.String => new Constant(tokens.Take().Text),
            TokenKind.Regex => ParseRegex(),
            TokenKind.Name or TokenKind.Call => ParseName(),
            _ when tokens.Take("@") => ParseAfterAt(),
            _ when tokens.Take("$") =>
                new Field(tokens.Symbol is "!" or "-" or "+" ? Signed(tokens.Take().Text, ParsePrimary()) : ParsePrimary()),
            _ when tokens.Take("getline") => new Getline(
                ParseGetlineTarget(), tokens.Symbol == "<" ? "<" : "", tokens.Take("<") ? ParseArithmetic(additive: true) : null),
            _ when tokens.Symbol is "++" or "--" && tokens.Take().Text[0] is var sign =>
                new Update(ParsePrimary() as Target ?? throw tokens.Unexpected(), sign, new Constant(1), yieldsOld: false),
            _ => ParseParentheses(),
        };
    }

    private RegexConstant ParseRegex()
    {
        try
        {
            string pattern = tokens.Take().Text;
            return new RegexConstant(pattern, scope.Runtime.Regexes.Get(pattern));
        }
        catch (PatternException failure)
        {
            throw tokens.Error(failure.Message);
        }
    }

    private Target? ParseGetlineTarget() =>
        tokens.Next.Kind == TokenKind.Name || tokens.Symbol == "$" ? ParsePrimary() as Target ?? throw tokens.Unexpected() : null;

    private Expression ParseParentheses()
    {
        Expression[] items = ParseEnclosed("(", ")");
        if (items.Length > 1 && tokens.Take("in"))
        {
            return new Membership(Subscript(items), ParseArrayName());
        }

        if (items.Length != 1)
        {
            if (items.Length <= 1 || !inPrint)
            {
                throw tokens.Unexpected();
            }

            printList = items;
        }

        return items is [Target only] ? new Grouping(only) : items[0];
    }

    private Expression ParseName()
    {
        (TokenKind kind, string name, _) = tokens.Take();
        bool isGawks =
            name is "gensub" or "strftime" or "mktime" or "asort" or "asorti" or "patsplit" or "strtonum" or "typeof" or "isarray";
        bool called = kind == TokenKind.Call || name == "length" || ((isGawks || BuiltinLibrary.IsReserved(name)) && tokens.Symbol == "(");
        if (!called)
        {
            Target variable = BuiltinLibrary.IsReserved(name) ? throw tokens.Unexpected() : scope.Variable(name);
            return variable is Variable table ? ParseSubscripts(table) : variable;
        }

        Expression[] arguments = tokens.Symbol == "(" ? ParseEnclosed("(", ")") : [];
        if (BuiltinLibrary.Find(name) is not { } builtin || (!BuiltinLibrary.IsReserved(name) && tokens.DefinesFunction(name)))
        {
            return new FunctionCall(scope.Function(name), arguments);
        }

        if (arguments.Length < builtin.Least || arguments.Length > builtin.Most)
        {
            throw tokens.Error($"{arguments.Length} is invalid as number of arguments for {name}");
        }

        return new BuiltinCall(builtin.Body, arguments);
    }
}
