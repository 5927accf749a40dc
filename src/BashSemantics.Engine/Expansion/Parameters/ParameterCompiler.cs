using BashSemantics.Engine.State;
using BashSemantics.Engine.Syntax;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Expansion;

/// <summary>Chooses the plan for a <c>${...}</c> by its operator.</summary>
internal static class ParameterCompiler
{
    public static WordPlan Compile(ShellState shell, ParameterPart part, bool quoted)
    {
        Parameter parameter = Parameter.For(part.Name, part.Subscript is null ? null : new Subscript(part.Subscript), part.IsBraced);
        parameter = part.IsIndirect ? new IndirectParameter(parameter) : parameter;
        return part.Operator switch
        {
            ParameterOperator.None when parameter is VariableParameter => new VariablePlan(Name.Of(part.Name), quoted),
            ParameterOperator.None when !parameter.MayBeList => new ScalarParameterPlan(parameter, quoted),
            ParameterOperator.None => new ParameterPlan(parameter, quoted),
            ParameterOperator.Length => new LengthPlan(parameter, quoted),
            ParameterOperator.Keys => new ParameterPlan(new ArrayKeys((AllElements)parameter, quoted), quoted),
            ParameterOperator.Names => new ParameterPlan(new VariableNames(part.Name, joins: part.IsVariant), quoted),
            >= ParameterOperator.UseDefault and <= ParameterOperator.UseAlternative =>
                new DefaultPlan(parameter, part, WordCompiler.Compile(shell, part.Operand, quoted, splitsLiterals: !quoted), quoted),
            ParameterOperator.RemovePrefix or ParameterOperator.RemoveSuffix =>
                new TrimPlan(parameter, Pattern(shell, part), part.Operator == ParameterOperator.RemovePrefix, longest: part.IsVariant, quoted),
            ParameterOperator.Replace =>
                new ReplacePlan(parameter, Pattern(shell, part), WordCompiler.Compile(shell, part.SecondOperand ?? []), all: part.IsVariant, quoted),
            ParameterOperator.Slice =>
                new SlicePlan(parameter, new(shell, part.Operand), part.SecondOperand is null ? null : new(shell, part.SecondOperand), quoted),
            ParameterOperator.Transform => new TransformPlan(parameter, part.Letter, quoted),
            _ => new CasePlan(parameter, (CaseChange)(part.Operator - ParameterOperator.Upper), part.IsVariant, Pattern(shell, part), quoted),
        };
    }

    private static PatternPlan Pattern(ShellState shell, ParameterPart part) => new(WordCompiler.Compile(shell, part.Operand));
}
