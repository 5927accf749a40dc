using BashSemantics.Engine.State;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Expansion;

/// <summary><c>$name</c>, the commonest expansion.</summary>
internal sealed class VariablePlan(Name name, bool quoted) : ScalarPlan(quoted)
{
    public override string Text(ExpansionContext context) => context.Find(name)?.Text ?? Unset(context);

    public override Scalar Value(ExpansionContext context)
    {
        Variable? variable = context.Find(name);
        return variable is { HasNumber: true } ? new Scalar(variable.Number) : variable?.Text ?? Unset(context);
    }

    public override void AddFields(ExpansionContext context, FieldList fields)
    {
        Variable? variable = context.Find(name);
        if (variable is not null && variable.Has(VariableFlags.Element) && context.Resolve(name) is { Subscript.Text: "@" } all)
        {
            // After `declare -n r='a[@]'`, "$r" is a list.
            foreach (string element in VariableLookup.ValuesOf(context.Current(all.Variable)))
            {
                AddFields(context, element, IsOneField, fields);
            }

            return;
        }

        AddFields(context, variable?.Text ?? Unset(context), IsOneField, fields);
    }

    private string Unset(ExpansionContext context) =>
        context.Is(SetOptions.NoUnset) ? throw context.Fatal($"{name}: unbound variable") : "";
}

/// <summary><c>$1</c>, <c>$?</c> or <c>${a[i]}</c>.</summary>
internal sealed class ScalarParameterPlan(Parameter parameter, bool quoted) : ScalarPlan(quoted)
{
    public override string Text(ExpansionContext context) => parameter.Require(context).Text ?? "";
}

/// <summary><c>${#name}</c></summary>
internal sealed class LengthPlan(Parameter parameter, bool quoted) : ScalarPlan(quoted)
{
    public override string Text(ExpansionContext context) => Integers.ToText(Measure(context));

    public override Scalar Value(ExpansionContext context) => new(Measure(context));

    private int Measure(ExpansionContext context)
    {
        // After `declare -n r='a[1]'`, bash measures a variable whose name is a[1].
        if (parameter is VariableParameter { Reference.Name: var whole } && context.Variables[whole]?.Has(VariableFlags.NameRef) == true
            && context.Resolve(whole).Subscript is not null)
        {
            return context.Is(SetOptions.NoUnset) ? throw context.Fatal($"{whole}: unbound variable") : 0;
        }

        if (parameter.Reference is not { Subscript: { } subscript, Name: var name })
        {
            ParameterValue value = parameter.Require(context);
            return value.IsList ? value.List.Count : context.Characters.Length(value.Text ?? "");
        }

        Variable? variable = context.Find(name) is { } found && !found.Has(VariableFlags.Element) ? found : null;
        if (variable?.Array is null && context.Is(SetOptions.NoUnset))
        {
            throw context.Abort($"{name}: unbound variable");
        }

        if (parameter is AllElements || variable is not { IsSet: true })
        {
            return variable?.Array?.Count ?? (variable?.IsSet == true ? 1 : 0);
        }

        Element element = subscript.Locate(context, variable);
        return element.IsValid
            ? context.Characters.Length(element.In(variable) ?? "")
            : throw context.Abort($"{subscript.Text}]: bad array subscript");
    }
}

/// <summary>A parameter that may be a list, and the base of the operators that keep a list a list.</summary>
internal class ParameterPlan(Parameter parameter, bool quoted) : WordPlan
{
    public sealed override bool MayBeList => Parameter.MayBeList;

    public sealed override bool IsOneField => quoted && !MayBeList;

    protected Parameter Parameter { get; } = parameter;

    /// <summary>What joins a list where the word is not split.</summary>
    public ListJoin Joining { get; set; }

    public sealed override string Text(ExpansionContext context) => Evaluate(context).Join(context, Joining);

    public sealed override void AppendTo(FieldBuilder builder) => Append(builder, Evaluate(builder.Context), quoted);

    public sealed override void AddFields(ExpansionContext context, FieldList fields)
    {
        if (!quoted && MayBeList)
        {
            base.AddFields(context, fields);
            return;
        }

        ParameterValue value = Evaluate(context);
        if (value is { IsList: true, Joins: false })
        {
            context.Limits.CheckArray((long)fields.Count + value.List.Count);
            fields.AddRange(value.List);
        }
        else
        {
            ScalarPlan.AddFields(context, value.Join(context), quoted, fields);
        }
    }

    public static void Append(FieldBuilder builder, ParameterValue value, bool quoted)
    {
        if (value.IsList)
        {
            builder.AppendList(value.List, value.Joins, quoted);
        }
        else
        {
            builder.Append(value.Text ?? "", quoted);
        }
    }

    protected virtual ParameterValue Evaluate(ExpansionContext context) => Parameter.Require(context);
}

/// <summary>An operator that changes a string, or each string of a list.</summary>
internal abstract class EachValuePlan(Parameter parameter, bool quoted) : ParameterPlan(parameter, quoted)
{
    protected sealed override ParameterValue Evaluate(ExpansionContext context)
    {
        ParameterValue value = Parameter.Require(context);
        if (value.Text is { } text)
        {
            Change(context, new Span<string>(ref text));
            return new ParameterValue(text);
        }

        if (value.List.Count == 0)
        {
            return value;
        }

        string[] items = value.List.ToArray();
        Change(context, items);
        return value with { List = items };
    }

    protected abstract void Change(ExpansionContext context, Span<string> values);
}
