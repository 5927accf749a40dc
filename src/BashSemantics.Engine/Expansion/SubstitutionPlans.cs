using BashSemantics.Engine.State;
using BashSemantics.Engine.Syntax;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Expansion;

internal sealed class CommandSubstitutionPlan(Substitution command, bool quoted) : ScalarPlan(quoted)
{
    public override string Text(ExpansionContext context) => context.SubstituteOutput(command);
}

internal sealed class ProcessSubstitutionPlan(Substitution command, bool isInput) : ScalarPlan(quoted: true)
{
    public override string Text(ExpansionContext context) => context.SubstituteProcess(command, isInput);
}

internal sealed class ArithmeticSubstitutionPlan(ArithmeticPlan expression, bool quoted) : ScalarPlan(quoted)
{
    public ArithmeticPlan Expression => expression;

    public override string Text(ExpansionContext context) => Integers.ToText(expression.Evaluate(context));

    public override Scalar Value(ExpansionContext context) => new(expression.Evaluate(context));

    public override void AddFields(ExpansionContext context, FieldList fields)
    {
        string number = Text(context);
        AddFields(context, number, IsOneField || context.Separators.LeaveNumbersWhole, fields);
    }
}

/// <summary>A subscript in <c>[[ a[$i] -eq 1 ]]</c>, as arithmetic is to read it.</summary>
internal sealed class SubscriptTextPlan(ArithmeticTemplate subscript) : ScalarPlan(quoted: true)
{
    public override string Text(ExpansionContext context) => subscript.Expand(context);
}

internal sealed class SyntaxErrorPlan(SyntaxException error) : ScalarPlan(quoted: false)
{
    public override string Text(ExpansionContext context)
    {
        context.Report(error, "command substitution", firstLine: context.Line + 1);
        throw context.Abort(null, Fatality.Never);
    }
}

internal sealed class InvalidPlan(string message) : ScalarPlan(quoted: false)
{
    public override string Text(ExpansionContext context) =>
        throw context.Abort(message, context.Compatibility > 43 ? Fatality.Either : Fatality.UnderErrExit);
}
