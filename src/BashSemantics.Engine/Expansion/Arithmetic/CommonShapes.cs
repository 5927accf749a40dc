using BashSemantics.Engine.State;

namespace BashSemantics.Engine.Expansion;

/// <summary>
/// Short ways for the shapes that most arithmetic has. Each holds the general node, and leaves to that whatever is not a plain
/// number in a plain variable.
/// </summary>
internal static class CommonShapes
{
    public static Expression Binary(ArithmeticToken operation, Expression left, Expression right, ErrorSite site)
    {
        var general = new BinaryExpression(operation, left, right, site);
        return (left, right) switch
        {
            (_, Constant number) when Operators.Refuses(operation, number.Value) => general,
            (Place { Subscript: null } place, Constant number) => new VariableAndConstant(place.Name, operation, number.Value, general),
            (Place { Subscript: null } first, Place { Subscript: null } second) =>
                new TwoVariables(first.Name, operation, second.Name, general),
            _ => general,
        };
    }

    public static Expression Assignment(Place place, ArithmeticToken operation, Expression operand, ErrorSite site)
    {
        var general = new Update(place, operation, operand, givesOldValue: false, site);
        return (place, operation, operand) switch
        {
            ({ Subscript: null }, ArithmeticToken.Add, Constant number) =>
                new Counter(place.Name, number.Value, givesOldValue: false, general),
            ({ Subscript: null }, ArithmeticToken.Add, Place { Subscript: null } addend) => new Sum(place.Name, addend.Name, general),
            _ => general,
        };
    }

    /// <summary><c>++i</c> or <c>i--</c>, for a step of 1 or -1.</summary>
    public static Expression Step(Place place, int step, bool givesOldValue)
    {
        var general = new Update(place, ArithmeticToken.Add, new Constant(step), givesOldValue, default);
        return place.Subscript is null ? new Counter(place.Name, step, givesOldValue, general) : general;
    }

    private sealed class VariableAndConstant(Name name, ArithmeticToken operation, long constant, Expression general) : Expression
    {
        public override long Evaluate(ExpansionContext context) => context.Variables[name] is { HasNumber: true } variable
            ? Operators.Apply(operation, variable.Number, constant)
            : general.Evaluate(context);
    }

    private sealed class TwoVariables(Name first, ArithmeticToken operation, Name second, Expression general) : Expression
    {
        public override long Evaluate(ExpansionContext context)
        {
            VariableTable variables = context.Variables;
            if (variables[first] is { HasNumber: true } left && variables[second] is { HasNumber: true } right
                && !Operators.Refuses(operation, right.Number))
            {
                return Operators.Apply(operation, left.Number, right.Number);
            }

            return general.Evaluate(context);
        }
    }

    private sealed class Counter(Name name, long step, bool givesOldValue, Expression general) : Expression
    {
        public override long Evaluate(ExpansionContext context)
        {
            if (context.Variables.FindWritable(name, VariableFlags.AltersNumbers) is not { HasNumber: true } variable
                || context.Is(SetOptions.NeedGeneralPath))
            {
                return general.Evaluate(context);
            }

            long old = variable.Number;
            variable.Set(old + step);
            return givesOldValue ? old : old + step;
        }
    }

    private sealed class Sum(Name name, Name addend, Expression general) : Expression
    {
        public override long Evaluate(ExpansionContext context)
        {
            VariableTable variables = context.Variables;
            if (variables.FindWritable(name, VariableFlags.AltersNumbers) is not { HasNumber: true } total
                || variables[addend] is not { HasNumber: true } more || context.Is(SetOptions.NeedGeneralPath))
            {
                return general.Evaluate(context);
            }

            total.Set(total.Number + more.Number);
            return total.Number;
        }
    }
}
