using System.Runtime.CompilerServices;
using BashSemantics.Engine.State;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Expansion;

/// <summary>A node of parsed arithmetic.</summary>
internal abstract class Expression
{
    public abstract long Evaluate(ExpansionContext context);
}

/// <summary>A child of a node. Most are a number or a variable, which this evaluates with no virtual call.</summary>
internal readonly struct Operand(Expression expression)
{
    private readonly Expression? general = expression is Constant ? null : expression;
    private readonly Name? name = expression is Place { Subscript: null } place ? place.Name : null;
    private readonly long constant = (expression as Constant)?.Value ?? 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Evaluate(ExpansionContext context)
    {
        if (general is null)
        {
            return constant;
        }

        return name is not null && context.Variables[name] is { HasNumber: true } variable ? variable.Number : general.Evaluate(context);
    }
}

/// <summary>The place in an expression's text that an error while evaluating it points to.</summary>
internal readonly record struct ErrorSite(string Text, int Position)
{
    public ArithmeticException Error(ExpansionContext context, string problem)
    {
        ReadOnlySpan<Scalar> holes = context.Operands.Current;
        int position = ArithmeticTemplate.Fill(context, Text.AsSpan(0, Position), holes).Length;
        return new ArithmeticException(problem, ArithmeticTemplate.Fill(context, Text, holes), position);
    }
}

internal sealed class Constant(long value) : Expression
{
    public long Value { get; } = value;

    public override long Evaluate(ExpansionContext context) => Value;
}

internal sealed class HoleExpression(int index) : Expression
{
    public override long Evaluate(ExpansionContext context) => context.Operands[index];
}

internal sealed class StackProbe(Expression inner) : Expression
{
    public override long Evaluate(ExpansionContext context)
    {
        LimitException.ProbeStack();
        return inner.Evaluate(context);
    }
}

/// <summary>Bash evaluates as it parses, so <c>let 'i++ +'</c> increments before it fails.</summary>
internal sealed class Malformed(Expression parsed, ArithmeticException error) : Expression
{
    public override long Evaluate(ExpansionContext context)
    {
        parsed.Evaluate(context);
        throw error;
    }
}

internal sealed class Logical(bool isAnd, Expression left, Expression right) : Expression
{
    public override long Evaluate(ExpansionContext context)
    {
        bool holds = isAnd
            ? left.Evaluate(context) != 0 && right.Evaluate(context) != 0
            : left.Evaluate(context) != 0 || right.Evaluate(context) != 0;
        return holds ? 1 : 0;
    }
}

internal sealed class Choice(Expression test, Expression whenTrue, Expression whenFalse) : Expression
{
    public override long Evaluate(ExpansionContext context) => (test.Evaluate(context) != 0 ? whenTrue : whenFalse).Evaluate(context);
}

internal sealed class BinaryExpression(ArithmeticToken operation, Expression left, Expression right, ErrorSite site) : Expression
{
    private readonly Operand left = new(left), right = new(right);
    private readonly ErrorSite site = site;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long Apply(ExpansionContext context, ArithmeticToken symbol, long left, long right, in ErrorSite site) =>
        Operators.Refuses(symbol, right) ? Fail(context, right, site) : Operators.Apply(symbol, left, right);

    public override long Evaluate(ExpansionContext context) =>
        Apply(context, operation, left.Evaluate(context), right.Evaluate(context), site);

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static long Fail(ExpansionContext context, long right, in ErrorSite site) =>
        throw site.Error(context, right == 0 ? "division by 0" : "exponent less than 0");
}

/// <summary>An assignment, increment or decrement.</summary>
internal sealed class Update(Place place, ArithmeticToken operation, Expression operand, bool givesOldValue, ErrorSite site) : Expression
{
    private readonly Operand operand = new(operand);
    private readonly Operand current = new(place);
    private readonly ErrorSite site = site;

    public override long Evaluate(ExpansionContext context)
    {
        if (place.Subscript is not null)
        {
            return UpdateElement(context, place.Subscript);
        }

        long old = operation == ArithmeticToken.Assign ? 0 : current.Evaluate(context);
        long value = BinaryExpression.Apply(context, operation, old, operand.Evaluate(context), site);
        if (!context.AssignInArithmetic(place.Name, value))
        {
            throw new ArithmeticException(problem: null);
        }

        return givesOldValue ? old : value;
    }

    /// <summary>The subscript is evaluated once: before the value in <c>a[i]+=i++</c>, but after it in <c>a[i]=i++</c>.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private long UpdateElement(ExpansionContext context, ExpressionSubscript subscript)
    {
        bool replaces = operation == ArithmeticToken.Assign;
        long old = 0, value = replaces ? operand.Evaluate(context) : 0;
        Element element = subscript.Locate(context, context.Find(place.Name));
        if (!replaces)
        {
            Variable? variable = context.Find(place.Name);
            old = place.ValueOf(context, variable, element);
            value = BinaryExpression.Apply(context, operation, old, operand.Evaluate(context), site);
        }

        Target target = context.Resolve(place.Name);
        if ((target.NameRef is not null || target.IsCircular) && !context.CanHaveElementsInArithmetic(ref target))
        {
            return givesOldValue ? old : value;
        }

        if (!context.CanAssign(target with { Name = target.Written }))
        {
            throw new ArithmeticException(problem: null);
        }

        if (element.IsValid)
        {
            context.AssignElement(target, element, new Scalar(value), append: false);
        }
        else
        {
            string text = subscript.Text(context);
            context.Report(text.Length == 0 ? $"`{place.Name}[]': not a valid identifier" : $"{place.Name}[{text}]: bad array subscript");
        }

        return givesOldValue ? old : value;
    }
}
