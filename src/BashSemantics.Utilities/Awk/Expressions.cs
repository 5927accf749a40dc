namespace BashSemantics.Utilities.Awk;

/// <summary>A node of a compiled expression. Callers ask for the type that they need, so that most nodes convert nothing.</summary>
internal abstract class Expression
{
    public abstract Value Evaluate(Runtime runtime);

    public virtual double Number(Runtime runtime) => Evaluate(runtime).Number;

    public virtual bool Test(Runtime runtime) => Evaluate(runtime).IsTrue;

    public string Text(Runtime runtime) => runtime.Text(Evaluate(runtime));

    public virtual RegexMatcher Regex(Runtime runtime) => runtime.Regexes.Get(Text(runtime));
}

internal abstract class NumericExpression : Expression
{
    public sealed override Value Evaluate(Runtime runtime) => Number(runtime);

    public abstract override double Number(Runtime runtime);
}

internal abstract class Condition : Expression
{
    public sealed override Value Evaluate(Runtime runtime) => Test(runtime) ? 1 : 0;

    public abstract override bool Test(Runtime runtime);
}

internal sealed class Constant(Value value) : Expression
{
    private readonly double number = value.Number;

    public override Value Evaluate(Runtime runtime) => value;

    public override double Number(Runtime runtime) => number;
}

/// <summary>By itself, <c>/re/</c> tests the record.</summary>
internal sealed class RegexConstant(string pattern, RegexMatcher matcher) : Condition
{
    public string Pattern => pattern;

    public override bool Test(Runtime runtime) => Regex(runtime).IsMatch<char>(runtime.Record.Text);

    public override RegexMatcher Regex(Runtime runtime) => runtime.Regexes.IgnoresCase ? runtime.Regexes.Get(pattern) : matcher;
}

/// <summary>Only the value of what it holds, which therefore cannot be assigned to.</summary>
internal sealed class Grouping(Expression inner) : Expression
{
    public override Value Evaluate(Runtime runtime)
    {
        LimitException.ProbeStack();
        return inner.Evaluate(runtime);
    }
}

internal sealed class Arithmetic(Expression left, char symbol, Expression right) : NumericExpression
{
    public static double Apply(double left, char symbol, double right) => symbol switch
    {
        '+' => left + right,
        '-' => left - right,
        '*' => left * right,
        '^' => Math.Pow(left, right),
        _ when right == 0 => throw new UtilityException("fatal: division by zero attempted"),
        '/' => left / right,
        _ => left is > 0 and < 1e18 && (long)left == left && (long)right == right ? (long)left % (long)right : left % right,
    };

    public override double Number(Runtime runtime) => Apply(left.Number(runtime), symbol, right.Number(runtime));
}

internal sealed class Concatenation(Expression[] parts) : Expression
{
    /// <summary>From this length on, the first part is added to and not copied, which keeps <c>s = s $1</c> linear.</summary>
    private const int LongText = 512;

    public override Value Evaluate(Runtime runtime)
    {
        Value first = parts[0].Evaluate(runtime);
        if (first.TextLength >= LongText)
        {
            for (int i = 1; i < parts.Length; i++)
            {
                first = first.Append(parts[i].Text(runtime));
            }

            return first;
        }

        if (parts.Length <= 3)
        {
            return string.Concat(runtime.Text(first), parts[1].Text(runtime), parts.Length == 3 ? parts[2].Text(runtime) : null);
        }

        string[] texts = new string[parts.Length];
        texts[0] = runtime.Text(first);
        for (int i = 1; i < texts.Length; i++)
        {
            texts[i] = parts[i].Text(runtime);
        }

        return string.Concat(texts);
    }
}

internal sealed class Comparison(Expression left, string symbol, Expression right) : Condition
{
    private readonly bool ifLess = symbol is "<" or "<=" or "!=", ifEqual = symbol is "<=" or "==" or ">=",
        ifGreater = symbol is ">" or ">=" or "!=";

    public override bool Test(Runtime runtime)
    {
        Value first = left.Evaluate(runtime);
        Value second = right.Evaluate(runtime);
        if (!second.IsNumeric(out double y) || !first.IsNumeric(out double x))
        {
            x = runtime.CompareText(first, second);
            y = 0;
        }

        if (x < y)
        {
            return ifLess;
        }

        if (x == y)
        {
            return ifEqual;
        }

        return x > y ? ifGreater : ifLess && ifGreater;
    }
}

internal sealed class Match(Expression subject, Expression pattern, bool wanted) : Condition
{
    public override bool Test(Runtime runtime)
    {
        string text = subject.Text(runtime);
        return pattern.Regex(runtime).IsMatch<char>(text) == wanted;
    }
}

/// <summary>A chain of <c>||</c>, which the first true operand decides, or of <c>&amp;&amp;</c>, which the first false one does.</summary>
internal sealed class Logical(Expression[] operands, bool decisive) : Condition
{
    public override bool Test(Runtime runtime)
    {
        foreach (Expression operand in operands)
        {
            if (operand.Test(runtime) == decisive)
            {
                return decisive;
            }
        }

        return !decisive;
    }
}

internal sealed class Not(Expression operand) : Condition
{
    public override bool Test(Runtime runtime) => !operand.Test(runtime);
}

internal sealed class Conditional(Expression condition, Expression then, Expression otherwise) : Expression
{
    public override Value Evaluate(Runtime runtime) => (condition.Test(runtime) ? then : otherwise).Evaluate(runtime);
}

internal sealed class Membership(Expression key, Variable table) : Condition
{
    public override bool Test(Runtime runtime)
    {
        string text = key.Text(runtime);
        return table.Table(runtime).Contains(text);
    }
}

internal sealed class RangePattern(Expression first, Expression last) : Condition
{
    private bool open;

    public override bool Test(Runtime runtime)
    {
        bool selected = open || first.Test(runtime);
        open = selected && !last.Test(runtime);
        return selected;
    }
}

internal sealed class Assignment(Target target, Expression source) : Expression
{
    public override Value Evaluate(Runtime runtime)
    {
        Value value = source.Evaluate(runtime);
        target.Locate(runtime).Set(runtime, value);
        return value;
    }
}

/// <summary><c>+=</c> and its kin, and <c>++</c> and <c>--</c>.</summary>
internal sealed class Update(Target target, char symbol, Expression operand, bool yieldsOld) : NumericExpression
{
    public override double Number(Runtime runtime)
    {
        double right = operand.Number(runtime);
        Place place = target.Locate(runtime);
        double old = place.Get(runtime).Number;
        double result = Arithmetic.Apply(old, symbol, right);
        place.Set(runtime, result);
        return yieldsOld ? old : result;
    }
}

/// <summary>Reads from the main input, or with <c>&lt;</c> from a file, or with <c>|</c> from a command.</summary>
internal sealed class Getline(Target? target, string redirection, Expression? source) : NumericExpression
{
    public override double Number(Runtime runtime)
    {
        Input? input = source is null ? null : runtime.Streams.Reader(source.Text(runtime), redirection == "|");
        if (source is not null && input is null)
        {
            return -1;
        }

        if ((input is null ? runtime.MainInput.Read() : runtime.Reader.Read(input)) is not { } record)
        {
            return 0;
        }

        (target?.Locate(runtime) ?? default).Set(runtime, Value.FromInput(record));
        return 1;
    }
}
