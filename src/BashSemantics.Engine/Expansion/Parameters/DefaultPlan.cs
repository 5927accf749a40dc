using BashSemantics.Engine.State;
using BashSemantics.Engine.Syntax;

namespace BashSemantics.Engine.Expansion;

/// <summary><c>${x-word}</c>, <c>${x=word}</c>, <c>${x?word}</c> and <c>${x+word}</c>, with or without the colon.</summary>
internal sealed class DefaultPlan(Parameter parameter, ParameterPart syntax, WordPlan word, bool quoted) : WordPlan
{
    private readonly ParameterOperator kind = syntax.Operator;
    private readonly bool emptyIsMissing = syntax.IsVariant;

    /// <summary>The parameter, in the common <c>${x:-word}</c> that has no list in it.</summary>
    private readonly ScalarParameter? withDefault =
        syntax.Operator == ParameterOperator.UseDefault && !word.MayBeList ? parameter as ScalarParameter : null;

    public override bool MayBeList => parameter.MayBeList || word.MayBeList;

    public override bool IsOneField => quoted && !MayBeList;

    public override string Text(ExpansionContext context)
    {
        if (withDefault is not null)
        {
            return withDefault.ReadText(context) is { } text && (text.Length > 0 || !emptyIsMissing) ? text : word.Text(context);
        }

        if (!UsesWord(context, splits: false, out ParameterValue value))
        {
            return value.Join(context);
        }

        // Under IFS=, v=${u-$*} has spaces between its words.
        return !quoted && word is ParameterPlan { MayBeList: true } list && context.Separators.First.Length == 0
            ? list.JoinedBySpaces(context)
            : word.Text(context);
    }

    public override void AppendTo(FieldBuilder builder)
    {
        if (!UsesWord(builder.Context, splits: true, out ParameterValue value))
        {
            ParameterPlan.Append(builder, value, quoted);
            return;
        }

        builder.AppendOperand(word);
        if (quoted && word.MayBeList)
        {
            builder.KeepEmptyField();
        }
    }

    public override void AddFields(ExpansionContext context, FieldList fields)
    {
        if (IsOneField)
        {
            fields.Add(Text(context));
        }
        else
        {
            base.AddFields(context, fields);
        }
    }

    private bool UsesWord(ExpansionContext context, bool splits, out ParameterValue value)
    {
        Parameter resolved = parameter.Resolve(context);
        value = resolved.Read(context);
        bool missing = !value.IsSet || (emptyIsMissing && IsEmpty(context, value, splits));
        switch (kind)
        {
            case ParameterOperator.UseAlternative:
                return !missing;
            case ParameterOperator.AssignDefault when missing:
                value = new ParameterValue(Assign(context, resolved));
                return false;
            case ParameterOperator.Require when missing:
                string usualMessage = emptyIsMissing ? "parameter null or not set" : "parameter not set";
                string message = syntax.Operand.Length > 0 ? word.Text(context) : usualMessage;
                throw context.Fatal($"{parameter}: {message}");
            default:
                return missing;
        }
    }

    /// <summary>A list is empty when it joins to nothing: two empty words do so only in <c>"$*"</c> under <c>IFS=</c>.</summary>
    private bool IsEmpty(ExpansionContext context, ParameterValue value, bool splits)
    {
        // set -- ''; v=${@:+word} gives the word.
        if (!value.IsList || parameter is IndirectParameter || !(splits || quoted))
        {
            return value.Text is "";
        }

        return value.List is [""] || (value.Joins && quoted && value.Join(context).Length == 0);
    }

    private string Assign(ExpansionContext context, Parameter resolved)
    {
        if (resolved is FixedParameter)
        {
            throw context.Abort($"{parameter}: invalid indirect expansion");
        }

        if (parameter is IndirectParameter && resolved is not VariableParameter)
        {
            throw context.Abort($"{resolved.ToString()!.TrimStart('$')}: invalid variable name");
        }

        VariableReference reference = resolved.Reference ?? throw context.Abort($"${resolved}: cannot assign in this way");
        string text = word.Text(context);
        if (!context.Assign(reference, text))
        {
            bool isWhole = reference.Subscript is null && context.Resolve(reference.Name).NameRef is null;
            throw context.Abort(null, Fatality.InPosixMode, status: isWhole && context.FatalStatus == 1 ? 2 : 1);
        }

        Variable? variable = context.Find(reference.Name);
        if (context.Compatibility <= 51)
        {
            return text;
        }

        return reference.Subscript is null ? variable?.Text ?? text : context.Convert(variable, null, text).Text;
    }
}
