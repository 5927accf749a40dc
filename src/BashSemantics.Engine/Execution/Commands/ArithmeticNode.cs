using System.Runtime.CompilerServices;
using BashSemantics.Engine.Expansion;
using BashSemantics.Engine.Syntax;

namespace BashSemantics.Engine.Execution;

/// <summary><c>(( ... ))</c></summary>
internal sealed class ArithmeticNode(ArithmeticCommand syntax) : LeafNode(syntax)
{
    private readonly ArithmeticPlan expression = new(syntax.Expression);

    /// <summary>Evaluates as bash does, by way of the expanded text, which <c>set -x</c> shows.</summary>
    public static bool TryEvaluateInGeneral(Shell shell, ArithmeticPlan expression, out long value)
    {
        string text = expression.Expand(shell);
        Tracer.Line(shell, $"(( {text} ))");
        return ArithmeticPlan.TryEvaluate(shell, text, "((", out value);
    }

    public override int Run(Shell shell) => RunLeaf(shell);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected override int Execute(Shell shell) => Status.Of(expression.TryEvaluate(shell, "((", out long value) && value != 0);

    protected override int ExecuteInGeneral(Shell shell) =>
        Status.Of(TryEvaluateInGeneral(shell, expression, out long value) && value != 0);
}
