namespace BashSemantics.Utilities.Bc;

/// <summary>Compiles expressions to closures. An assignment binds tighter than a comparison, and <c>!</c> looser.</summary>
internal sealed class BcExpressionParser(BcLexer tokens, BcMachine machine)
{
    private const int Not = 3, Assigning = 5, Raising = 8, Negating = 9;

    /// <summary>The last assignment that was compiled. A statement that is one prints nothing.</summary>
    public Func<BcNumber>? LastAssignment { get; private set; }

    /// <summary>The last call that was compiled, and of what.</summary>
    public (Func<BcNumber> Call, string Name) LastCall { get; private set; }

    public Func<BcNumber> Parse(int least = 1) => Continue(ParseOperand(), least);

    private static int Precedence(string symbol) => symbol switch
    {
        "||" => 1,
        "&&" => 2,
        "<" or "<=" or ">" or ">=" or "==" or "!=" => 4,
        "+" or "-" => 6,
        "*" or "/" or "%" => 7,
        "^" => Raising,
        _ => 0,
    };

    private static Func<BcNumber> Guard(Func<BcNumber> inner) => () =>
    {
        LimitException.ProbeStack();
        return inner();
    };

    private Func<BcNumber> Continue(Func<BcNumber> left, int least)
    {
        while (Precedence(tokens.Next) is var level && level >= least)
        {
            string symbol = tokens.Take();
            Func<BcNumber> first = Guard(left), second = Parse(level == Raising ? level : level + 1);
            left = symbol switch
            {
                "||" => () => !first().IsZero || !second().IsZero,
                "&&" => () => !first().IsZero && !second().IsZero,
                _ => () => Apply(first(), symbol, second()),
            };
        }

        return left;
    }

    private BcNumber Apply(BcNumber x, string symbol, BcNumber y)
    {
        if (symbol == "^" && y.Scale != 0)
        {
            machine.Bc.WriteError("Runtime warning: non-zero scale in exponent\n");
        }

        return symbol switch
        {
            "+" => x + y,
            "-" => x + -y,
            "*" => x.Times(y, machine.Scale),
            "/" => x.Over(y, machine.Scale),
            "%" => x.Modulo(y, machine.Scale),
            "^" => x.Power(y.Whole, machine.Scale),
            _ => x.CompareTo(y) switch
            {
                < 0 => symbol is "<" or "<=" or "!=",
                0 => symbol is "<=" or "==" or ">=",
                _ => symbol is ">" or ">=" or "!=",
            },
        };
    }

    private Func<BcNumber> ParseOperand()
    {
        LimitException.ProbeStack();
        if (tokens.AtName || tokens.Next == ".")
        {
            return ParseNamed(tokens.Take(".") ? "last" : tokens.Take(), tokens.Take("["));
        }

        if (tokens.Next is not ("(" or "-" or "!" or "++" or "--" or [(>= '0' and <= '9') or (>= 'A' and <= 'Z') or '.', ..]))
        {
            throw BcLexer.Error();
        }

        string token = tokens.Take();
        switch (token)
        {
            case "(":
                Func<BcNumber> inner = Parse();
                tokens.Expect(")");
                return Guard(inner);
            case "-":
                Func<BcNumber> negated = Parse(Negating);
                return () => -negated();
            case "!":
                Func<BcNumber> denied = Parse(Not);
                return () => denied().IsZero;
            case "++" or "--":
                return Step(ParsePlace(tokens.TakeName(), tokens.Take("[")), token, yieldsOld: false);
            default:
                return () => BcNumber.Parse(token, machine.InputBase);
        }
    }

    private (string Name, Func<int> Index) ParsePlace(string name, bool isElement)
    {
        if (!isElement)
        {
            return (name, () => 0);
        }

        Func<BcNumber> index = Parse();
        tokens.Expect("]");
        return (name + "[]", () => BcMachine.Index(index(), name + "[]"));
    }

    private Func<BcNumber> Step((string Name, Func<int> Index) place, string symbol, bool yieldsOld) => () =>
    {
        int index = place.Index();
        BcNumber old = machine.Get(place.Name, index);
        BcNumber stepped = machine.Set(place.Name, index, old + new BcNumber(symbol == "++" ? 1 : -1));
        return yieldsOld ? old : stepped;
    };

    /// <param name="isElement">Whether a bracket has been taken after the name.</param>
    private Func<BcNumber> ParseNamed(string name, bool isElement)
    {
        if (!isElement && tokens.Take("("))
        {
            return ParseCall(name);
        }

        (string Name, Func<int> Index) place = ParsePlace(name, isElement);
        if (tokens.Next is "++" or "--")
        {
            return Step(place, tokens.Take(), yieldsOld: true);
        }

        if (tokens.Next is not ("=" or "+=" or "-=" or "*=" or "/=" or "%=" or "^="))
        {
            return () => machine.Get(place.Name, place.Index());
        }

        string symbol = tokens.Take()[..^1];
        Func<BcNumber> source = Parse(Assigning);
        return LastAssignment = () =>
        {
            int index = place.Index();
            return machine.Set(place.Name, index, symbol == "" ? source() : Apply(machine.Get(place.Name, index), symbol, source()));
        };
    }

    private BcArgument ParseArgument()
    {
        if (!tokens.AtName)
        {
            return new BcArgument(Parse(), null);
        }

        string name = tokens.Take();
        bool isElement = tokens.Take("[");
        return isElement && tokens.Take("]")
            ? new BcArgument(null, name + "[]")
            : new BcArgument(Continue(ParseNamed(name, isElement), 1), null);
    }

    private Func<BcNumber> ParseCall(string name)
    {
        List<BcArgument> arguments = [];
        while (tokens.Next != ")" && (arguments.Count == 0 || tokens.Take(",")))
        {
            arguments.Add(ParseArgument());
        }

        tokens.Expect(")");
        Func<BcNumber> call = (name, arguments) switch
        {
            ("sqrt", [{ Value: { } x }]) => () => x().SquareRoot(machine.Scale),
            ("length", [{ Value: { } x }]) => () => new BcNumber(x().Length),
            ("scale", [{ Value: { } x }]) => () => new BcNumber(x().Scale),
            ("read", []) => Read,
            ("sqrt" or "length" or "scale" or "read", _) => throw BcLexer.Error(),
            _ => () => machine.Call(name, arguments),
        };
        LastCall = (call, name);
        return call;
    }

    private BcNumber Read()
    {
        machine.Bc.Out.Flush();
        string text = machine.Bc.ReadAnswer()?.Trim() ?? "", digits = text.TrimStart('-', '+');
        BcNumber value = digits != "" && digits.All(c => c is (>= '0' and <= '9') or (>= 'A' and <= 'Z') or '.')
            ? BcNumber.Parse(digits, machine.InputBase)
            : throw new BcException("read() got no number");
        return text[0] == '-' ? -value : value;
    }
}
