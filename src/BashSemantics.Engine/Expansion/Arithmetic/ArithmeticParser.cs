using BashSemantics.Engine.State;
using BashSemantics.Engine.Syntax;
using BashSemantics.Engine.Text;
using static BashSemantics.Engine.Expansion.ArithmeticToken;

namespace BashSemantics.Engine.Expansion;

/// <summary>Parses arithmetic by precedence climbing. It throws nothing on the way, as templates fail to parse routinely.</summary>
internal sealed class ArithmeticParser
{
    /// <summary>How many levels of a tree may lie between two probes of the stack.</summary>
    private const int ProbeInterval = 32;
    private readonly ArithmeticScanner scanner;
    private readonly string text;
    private readonly bool keysAreData;
    private int depth;

    private ArithmeticParser(string text, bool keysAreData)
    {
        this.text = text;
        this.keysAreData = keysAreData;
        scanner = new ArithmeticScanner(text, keysAreData);
    }

    /// <summary>Text with a syntax error gives an expression that fails when it is evaluated.</summary>
    /// <param name="keysAreData">Whether the keys of associative arrays are taken as they are, quotes and all.</param>
    public static Expression Parse(string text, bool keysAreData = false) => new ArithmeticParser(text, keysAreData).ParseAll();

    public static Expression? TryParse(string text) => Parse(text) is not Malformed and var expression ? expression : null;

    private static int Precedence(ArithmeticToken token) => token switch
    {
        Or => 1,
        And => 2,
        BitOr => 3,
        BitXor => 4,
        BitAnd => 5,
        Equal or NotEqual => 6,
        Less or LessOrEqual or Greater or GreaterOrEqual => 7,
        ShiftLeft or ShiftRight => 8,
        Add or Subtract => 9,
        Multiply or Divide or Remainder => 10,
        Power => 11,
        _ => 0,
    };

    private static Expression Guarded(Expression expression, int level) =>
        level % ProbeInterval == 0 ? new StackProbe(expression) : expression;

    private Expression ParseAll()
    {
        scanner.Advance();
        Expression expression = scanner.Token == End ? new Constant(0) : ParseList();
        if (scanner.Token != End)
        {
            scanner.LookPastNames();
            scanner.Fail("syntax error in expression");
        }

        return scanner.Error is null ? expression : new Malformed(expression, scanner.Error);
    }

    private Expression ParseList()
    {
        Expression left = ParseAssignment();
        for (int count = 1; Accept(Comma); count++)
        {
            left = Guarded(new BinaryExpression(Comma, left, ParseAssignment(), default), count);
        }

        return left;
    }

    private Expression ParseAssignment()
    {
        bool startsWithName = scanner.Token == ArithmeticToken.Variable;
        Expression left = ParseConditional();
        if (scanner.Token is not (Assign or CompoundAssign))
        {
            return left;
        }

        if (left is not Place place || !startsWithName)
        {
            return Fail("attempted assignment to non-variable", left);
        }

        ArithmeticToken operation = scanner.Token == Assign ? Assign : scanner.Operator;
        scanner.Advance();
        Descend();
        Expression value = Ascend(ParseAssignment());
        if (scanner.Error is not null)
        {
            // What was parsed before the error is still evaluated, but nothing is assigned.
            return operation == Assign ? value : new BinaryExpression(Comma, place, value, default);
        }

        return CommonShapes.Assignment(place, operation, value, new ErrorSite(text, scanner.Start));
    }

    private Expression ParseConditional()
    {
        Expression test = ParseBinary(1);
        if (!Accept(Question))
        {
            return test;
        }

        Descend();
        Expression whenTrue = scanner.Token is Colon or End ? Fail("expression expected") : ParseList();
        return Ascend(new Choice(test, whenTrue, ParseAlternative()));
    }

    private Expression ParseAlternative()
    {
        if (!Accept(Colon))
        {
            return Fail("`:' expected for conditional expression");
        }

        return scanner.Token == End ? Fail("expression expected") : ParseConditional();
    }

    private Expression ParseBinary(int loosest)
    {
        Expression left = ParseUnary();
        for (int count = 1; Precedence(scanner.Token) >= loosest; count++)
        {
            ArithmeticToken operation = scanner.Token;
            scanner.Advance();
            var site = new ErrorSite(text, scanner.Start);
            Descend();
            Expression right = Ascend(ParseBinary(Precedence(operation) + (operation == Power ? 0 : 1)));
            if (operation == Power)
            {
                site = new ErrorSite(text, scanner.Start);
            }
            Expression combined = operation is Or or And
                ? new Logical(operation == And, left, right)
                : CommonShapes.Binary(scanner.Error is null ? operation : Comma, left, right, site);
            left = Guarded(combined, count);
        }

        return left;
    }

    private Expression ParseUnary()
    {
        ArithmeticToken token = scanner.Token;
        long number = scanner.Number;
        if (token == ArithmeticToken.Variable)
        {
            return ParseVariable();
        }

        if (token is not (Number or Hole or Open or Not or Complement or Subtract or Add or PreIncrement or PreDecrement))
        {
            return Fail("syntax error: operand expected");
        }

        scanner.Advance();
        Descend();
        return Ascend(token switch
        {
            Number => new Constant(number),
            Hole => new HoleExpression((int)number),
            Open => ParseRestOfGroup(),
            Not => new BinaryExpression(Equal, ParseUnary(), new Constant(0), default),
            Complement => new BinaryExpression(BitXor, ParseUnary(), new Constant(-1), default),
            Subtract or Add => new BinaryExpression(token, new Constant(0), ParseUnary(), default),
            _ => ParseRestOfPrefixStep(token == PreIncrement ? 1 : -1),
        });
    }

    private Expression ParseVariable()
    {
        // Bash looks at the next token before it reads a variable, so the x in `x @` is never evaluated.
        Place place = ParsePlace();
        scanner.LookPastNames();
        if (scanner.Error is not null)
        {
            return new Constant(0);
        }

        if (Accept(PostIncrement))
        {
            return CommonShapes.Step(place, 1, givesOldValue: true);
        }

        return Accept(PostDecrement) ? CommonShapes.Step(place, -1, givesOldValue: true) : place;
    }

    private Expression ParseRestOfPrefixStep(int amount)
    {
        Expression step = CommonShapes.Step(ParsePlace(), amount, givesOldValue: false);
        return scanner.Token is PostIncrement or PostDecrement
            ? Fail($"{(scanner.Token == PostIncrement ? "++" : "--")}: assignment requires lvalue", step)
            : step;
    }

    private Expression ParseRestOfGroup()
    {
        Expression inner = ParseList();
        return Accept(Close) ? inner : Fail("missing `)'", inner);
    }

    private Place ParsePlace()
    {
        ExpressionSubscript? subscript = scanner.Subscript is { } inside ? new ExpressionSubscript(inside, keysAreData) : null;
        var place = new Place(Name.Of(scanner.Name), subscript);
        scanner.Advance();
        return place;
    }

    private void Descend()
    {
        LimitException.ProbeStack();
        depth++;
    }

    private Expression Ascend(Expression expression) => Guarded(expression, depth--);

    private bool Accept(ArithmeticToken token)
    {
        bool found = scanner.Token == token;
        if (found)
        {
            scanner.Advance();
        }

        return found;
    }

    private Expression Fail(string problem, Expression? parsed = null)
    {
        scanner.Fail(problem);
        return parsed ?? new Constant(0);
    }
}
