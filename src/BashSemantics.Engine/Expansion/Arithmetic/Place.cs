using System.Runtime.CompilerServices;
using BashSemantics.Engine.State;
using BashSemantics.Engine.Syntax;

namespace BashSemantics.Engine.Expansion;

/// <summary>A variable or element. Its value is itself an expression.</summary>
internal sealed class Place(Name name, ExpressionSubscript? subscript) : Expression
{
    public Name Name { get; } = name;

    public ExpressionSubscript? Subscript { get; } = subscript;

    public override long Evaluate(ExpansionContext context) =>
        Subscript is null && context.Variables[Name] is { HasNumber: true } variable ? variable.Number : EvaluateInGeneral(context);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long ValueOf(ExpansionContext context, Variable? variable, Element element) =>
        element.IsValid ? ValueOf(context, variable, element.In(variable)) : ValueOfBadElement(context, variable);

    [MethodImpl(MethodImplOptions.NoInlining)]
    private long EvaluateInGeneral(ExpansionContext context)
    {
        Variable? variable = context.Find(Name);
        if (Subscript is not null && (variable?.IsSet == true || !context.Is(SetOptions.NoUnset)))
        {
            return ValueOf(context, variable, Subscript.Locate(context, variable));
        }

        if (variable is not null && (variable.HasNumber || (variable.Stamp == context.Ownership.Stamp && variable.TryKeepNumber())))
        {
            return variable.Number;
        }

        if (variable?.Has(VariableFlags.Element) == true && context.Resolve(Name) is { Subscript.IsAll: true } list)
        {
            context.ReportError($"{list.NameRef!.Text}: bad array subscript");
            return 0;
        }

        return ValueOf(context, variable, variable?.Text);
    }

    private long ValueOfBadElement(ExpansionContext context, Variable? variable)
    {
        string text = Subscript!.Text(context);
        context.ReportError(text is "" or "@" or "*" ? $"{Name}[{text}]: bad array subscript" : $"{Name}: bad array subscript");
        if (text.Length == 0)
        {
            // Bash looks for the variable, then for its value, and complains both times.
            context.Report($"{Name}[]: bad array subscript");
        }

        return ValueOfUnset(context, variable);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long ValueOf(ExpansionContext context, Variable? variable, string? text) =>
        text is null ? ValueOfUnset(context, variable) : ArithmeticPlan.EvaluateText(context, text);

    private long ValueOfUnset(ExpansionContext context, Variable? variable)
    {
        if (variable?.IsSet != true && context.Is(SetOptions.NoUnset))
        {
            throw context.Fatal($"{context.Resolve(Name).Name}: unbound variable", inPlace: true);
        }

        return 0;
    }
}

/// <summary>A subscript in an expression. It may have holes, whose values are on the <see cref="OperandStack"/>.</summary>
internal sealed class ExpressionSubscript
{
    private readonly string template;
    private readonly Subscript? withoutHoles;
    private readonly ArithmeticPlan? index;

    public ExpressionSubscript(string template, bool keyIsData)
    {
        this.template = template;
        if (!template.AsSpan().ContainsAnyInRange(ArithmeticTemplate.FirstHole, char.MaxValue))
        {
            withoutHoles = keyIsData ? Subscript.WithDataKey(template) : new Subscript(new Word(template));
        }
        else if (!template.AsSpan().ContainsAny('\\', '['))
        {
            index = ArithmeticPlan.OfSubscript(template);
        }
    }

    public string Text(ExpansionContext context) => ArithmeticTemplate.Fill(context, template, context.Operands.Current);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Element Locate(ExpansionContext context, Variable? variable) =>
        withoutHoles is not null ? withoutHoles.Locate(context, variable) : LocateWithHoles(context, variable);

    private Element LocateWithHoles(ExpansionContext context, Variable? variable)
    {
        if (variable?.Has(VariableFlags.Associative) != true)
        {
            if (index is not null && HolesAreIndices(context))
            {
                return Element.AtIndex(variable, index.EvaluateSubscript(context));
            }
        }
        else if (template.Length == 1 && ArithmeticTemplate.ProtectsSubscripts(context))
        {
            return new Element(context.Operands.Current[ArithmeticTemplate.HoleNumber(template[0])].Text, 0);
        }

        return Subscript.Parse(context, Text(context)).Locate(context, variable);
    }

    private bool HolesAreIndices(ExpansionContext context)
    {
        ReadOnlySpan<Scalar> values = context.Operands.Current;
        foreach (char c in template)
        {
            if (c >= ArithmeticTemplate.FirstHole && values[ArithmeticTemplate.HoleNumber(c)] is not { IsNumber: true, Number: >= 0 })
            {
                return false;
            }
        }

        return true;
    }
}
