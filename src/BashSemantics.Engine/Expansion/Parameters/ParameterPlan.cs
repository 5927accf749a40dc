using System.Runtime.CompilerServices;
using BashSemantics.Engine.State;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Expansion;

/// <summary><c>$name</c>, the commonest expansion.</summary>
internal sealed class VariablePlan(Name name, bool braced, bool quoted) : ScalarPlan(quoted)
{
    public override Name Subject => name;

    public override string Text(ExpansionContext context) => context.Find(name)?.Text ?? Unset(context);

    public override ReadOnlySpan<char> View(ExpansionContext context)
    {
        Variable? variable = context.Find(name);
        return variable?.Buffer is { } buffer ? buffer.Text.Span : ByteString.View(variable?.Text ?? Unset(context));
    }

    public override TextEdit Edit(ExpansionContext context, TextBuffer buffer) => new(0, buffer.Text.Length);

    public override Scalar Value(ExpansionContext context)
    {
        Variable? variable = context.Find(name);
        return variable is { HasNumber: true } ? new Scalar(variable.Number) : variable?.Text ?? Unset(context);
    }

    public override void AddFields(ExpansionContext context, FieldList fields)
    {
        Variable? variable = context.Find(name);
        if (variable is not null && variable.Has(VariableFlags.Element) && !braced)
        {
            FieldBuilder.Split(context, IsOneField ? new QuotedListPlan(this) : this, fields);
            return;
        }

        AddFields(context, variable?.Text ?? Unset(context), IsOneField, fields);
    }

    public override void AppendTo(FieldBuilder builder)
    {
        ExpansionContext context = builder.Context;
        if (context.HasListNameRefs && !braced
            && context.Resolve(name, context.Variables[name], warns: false) is { Subscript.Text: "@" } all)
        {
            // After `declare -n r='a[@]'`, "$r" is a list, although "${r}" is not.
            builder.AppendList(VariableLookup.ValuesOf(context.Current(all.Variable)), joins: false, IsOneField);
            return;
        }

        base.AppendTo(builder);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private string Unset(ExpansionContext context) =>
        context.Is(SetOptions.NoUnset) ? throw context.Fatal($"{name}: unbound variable") : "";
}

/// <summary><c>$1</c>, <c>$?</c> or <c>${a[i]}</c>.</summary>
internal sealed class ScalarParameterPlan(ScalarParameter parameter, bool quoted) : ScalarPlan(quoted)
{
    public override string Text(ExpansionContext context) => parameter.RequireText(context) ?? "";

    public override Scalar Value(ExpansionContext context) => Text(context);

    public override ReadOnlySpan<char> View(ExpansionContext context) => ByteString.View(Text(context));

    public override void AddFields(ExpansionContext context, FieldList fields) => AddFields(context, Text(context), IsOneField, fields);
}

/// <summary><c>${#name}</c></summary>
internal sealed class LengthPlan(Parameter parameter, bool quoted) : ScalarPlan(quoted)
{
    private readonly Name? array = (parameter as AllElements)?.Reference?.Name;

    public override string Text(ExpansionContext context) => Integers.ToText(Measure(context));

    public override Scalar Value(ExpansionContext context) => new(Measure(context));

    private int Measure(ExpansionContext context)
    {
        if (parameter.Variable is { } name && context.Variables[name] is { } variable && !variable.Has(VariableFlags.Indirect))
        {
            if (variable.Buffer is { IsAscii: true } buffer)
            {
                return buffer.Text.Length;
            }

            if (variable.Text is { } text)
            {
                return context.Characters.Length(text);
            }
        }

        return array is not null && context.Find(array)?.Array is { } elements ? elements.Count : MeasureInGeneral(context);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private int MeasureInGeneral(ExpansionContext context)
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
            return variable?.Array?.Count ?? VariableLookup.ValuesOf(variable).Count;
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
    private readonly ScalarParameter? scalar = parameter as ScalarParameter;

    public sealed override bool MayBeList => Parameter.MayBeList;

    public sealed override bool IsOneField => quoted && !MayBeList;

    protected Parameter Parameter { get; } = parameter;

    /// <summary>What joins a list where the word is not split.</summary>
    public ListJoin Joining { get; set; }

    public sealed override string Text(ExpansionContext context) =>
        scalar is not null ? EvaluateScalar(context, scalar) : Evaluate(context).Join(context, Joining);

    public sealed override Scalar Value(ExpansionContext context) => Text(context);

    public sealed override ReadOnlySpan<char> View(ExpansionContext context) => ByteString.View(Text(context));

    public string JoinedBySpaces(ExpansionContext context) => Evaluate(context).Join(context, ListJoin.None);

    public sealed override void AppendTo(FieldBuilder builder) => Append(builder, Evaluate(builder.Context), quoted);

    public sealed override void AddFields(ExpansionContext context, FieldList fields)
    {
        if (scalar is not null)
        {
            ScalarPlan.AddFields(context, EvaluateScalar(context, scalar), quoted, fields);
            return;
        }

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

    /// <summary>What <see cref="Evaluate"/> gives. The common operators have a shorter way to it.</summary>
    protected virtual string EvaluateScalar(ExpansionContext context, ScalarParameter scalar) => Evaluate(context).Join(context, Joining);

    /// <summary>For a plan that overrides <see cref="WordPlan.Edit"/>.</summary>
    protected ParameterValue EvaluateIn(ExpansionContext context, TextBuffer buffer)
    {
        ReadOnlySpan<char> text = buffer.Text.Span;
        return new ParameterValue(Edit(context, buffer).ApplyTo(text));
    }
}

/// <summary>An operator that changes a string, or each string of a list.</summary>
internal abstract class EachValuePlan(Parameter parameter, bool quoted) : ParameterPlan(parameter, quoted)
{
    private readonly bool isUnquotedArray = !quoted && parameter is AllElements;

    /// <summary>Under <c>IFS=</c>, an unquoted <c>${a[@]#x}</c> is one word with spaces in it.</summary>
    protected virtual bool JoinsArraysWithoutIfs => false;

    protected override ParameterValue Evaluate(ExpansionContext context)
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
        value = value with { List = items };
        bool joins = isUnquotedArray && JoinsArraysWithoutIfs && Joining != ListJoin.All && context.Separators.First.Length == 0;
        return joins ? new ParameterValue(value.Join(context, ListJoin.None)) : value;
    }

    protected abstract void Change(ExpansionContext context, Span<string> values);
}
