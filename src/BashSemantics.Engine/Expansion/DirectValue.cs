using System.Runtime.CompilerServices;
using BashSemantics.Engine.State;

namespace BashSemantics.Engine.Expansion;

/// <summary>A word's <see cref="WordPlan.Value"/>, with no virtual call for a number in a variable, a literal or arithmetic.</summary>
internal readonly struct DirectValue(WordPlan plan)
{
    private readonly Name? variable = (plan as VariablePlan)?.Subject;
    private readonly LiteralPlan? literal = plan as LiteralPlan;
    private readonly ArithmeticPlan? arithmetic = (plan as ArithmeticSubstitutionPlan)?.Expression;

    public WordPlan Plan { get; } = plan;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Scalar Get(ExpansionContext context)
    {
        if (variable is not null && context.Variables[variable] is { HasNumber: true } found)
        {
            return new Scalar(found.Number);
        }

        if (arithmetic is not null)
        {
            return new Scalar(arithmetic.Evaluate(context));
        }

        return literal is not null ? literal.ConstantValue : Plan.Value(context);
    }
}
