using BashSemantics.Engine.State;
using BashSemantics.Engine.Syntax;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Expansion;

/// <summary>Chooses the plan for a <c>${...}</c> by its operator.</summary>
internal static class ParameterCompiler
{
    public static WordPlan Compile(ParameterPart part, bool quoted)
    {
        WordPlan plan = ByOperator(part, quoted);
        (plan as ParameterPlan)?.Joining = Joining(part, quoted);
        return plan;
    }

    /// <summary>After <c>IFS=:; set a b</c>, <c>v="${@:1}"</c> is <c>a:b</c>, and <c>$*</c> in a here-document is <c>a b</c>.</summary>
    private static ListJoin Joining(ParameterPart part, bool quoted) => (part.Role, part.Operator) switch
    {
        (WordRole.Value, ParameterOperator.None) => ListJoin.StarOnly,
        (WordRole.Value, ParameterOperator.RemovePrefix or ParameterOperator.RemoveSuffix) => ListJoin.All,
        (WordRole.Value, ParameterOperator.Transform or ParameterOperator.Names) => ListJoin.All,
        (WordRole.Value, _) when quoted => ListJoin.All,
        (WordRole.HereDocument, ParameterOperator.None) when part.Name != "*" => ListJoin.StarOnly,
        (WordRole.HereDocument, not (ParameterOperator.Replace or ParameterOperator.Names)) => ListJoin.None,
        _ => ListJoin.StarOnly,
    };

    private static WordPlan ByOperator(ParameterPart part, bool quoted)
    {
        Parameter parameter = Parameter.For(part.Name, part.Subscript is null ? null : new Subscript(part.Subscript), part.IsBraced);
        if (part.IsIndirect)
        {
            parameter = new IndirectParameter(parameter);
        }
        return part.Operator switch
        {
            ParameterOperator.None when parameter is VariableParameter => new VariablePlan(Name.Of(part.Name), part.IsBraced, quoted),
            ParameterOperator.None when parameter is ScalarParameter scalar => new ScalarParameterPlan(scalar, quoted),
            ParameterOperator.None => new ParameterPlan(parameter, quoted),
            ParameterOperator.Length => new LengthPlan(parameter, quoted),
            ParameterOperator.Keys =>
                new ParameterPlan(new ArrayKeys((AllElements)parameter, quoted || part.Role == WordRole.Value), quoted),
            ParameterOperator.Names => new ParameterPlan(new VariableNames(part.Name, joins: part.IsVariant), quoted),
            >= ParameterOperator.UseDefault and <= ParameterOperator.UseAlternative =>
                new DefaultPlan(parameter, part, WordCompiler.Compile(part.Operand, quoted, splitsLiterals: !quoted), quoted),
            ParameterOperator.RemovePrefix => new TrimPlan(parameter, Pattern(part), atStart: true, part.IsVariant, quoted),
            ParameterOperator.RemoveSuffix => new TrimPlan(parameter, Pattern(part), atStart: false, part.IsVariant, quoted),
            ParameterOperator.Replace => new ReplacePlan(parameter, Pattern(part), Replacement(part, quoted), part.IsVariant, quoted),
            ParameterOperator.Slice =>
                new SlicePlan(parameter, new ArithmeticPlan(part.Operand), SliceLength(part), part.Source?.Text, quoted),
            ParameterOperator.Transform => new TransformPlan(parameter, part.Letter, part.Source!.Text, quoted),
            ParameterOperator.Upper => new CasePlan(parameter, CaseChange.Upper, part.IsVariant, Pattern(part), quoted),
            ParameterOperator.Lower => new CasePlan(parameter, CaseChange.Lower, part.IsVariant, Pattern(part), quoted),
            _ => new CasePlan(parameter, CaseChange.Toggle, part.IsVariant, Pattern(part), quoted),
        };
    }

    private static PatternPlan Pattern(ParameterPart part) => new(WordCompiler.Compile(part.Operand));

    private static WordPlan Replacement(ParameterPart part, bool quoted)
    {
        WordPlan plan = WordCompiler.Compile(part.SecondOperand ?? []);
        bool hasQuotes = quoted && part.Source?.Text.AsSpan().ContainsAny('\'', '"', '\\') == true;
        return hasQuotes ? new ReplacementChoicePlan(plan, part.Source!) : plan;
    }

    private static ArithmeticPlan? SliceLength(ParameterPart part) =>
        part.SecondOperand is null ? null : new ArithmeticPlan(part.SecondOperand);
}
