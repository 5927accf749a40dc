using BashSemantics.Engine.Patterns;
using BashSemantics.Engine.State;
using BashSemantics.Engine.Syntax;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Expansion;

/// <param name="splits">True for the unquoted text in <c>${x:-a b}</c>, which is split like a value.</param>
internal sealed class LiteralPlan(string text, bool quoted, bool splits = false) : WordPlan
{
    // A lone "[" is no pattern, but one that is part of a longer word may meet its "]" later.
    private readonly bool isOneField = quoted || (!splits && text.Length > 0 && !Glob.HasWildcards(text, extended: true));

    public Scalar ConstantValue { get; } = Integers.TryParseCanonical(text, out long number) ? new Scalar(number) : text;

    public override string Constant => text;

    public override bool IsOneField => isOneField;

    public bool MayStartPattern => !quoted && FieldBuilder.Wildcards.IsIn(text);

    public override string Text(ExpansionContext context) => text;

    public override Scalar Value(ExpansionContext context) => ConstantValue;

    public override void AppendTo(FieldBuilder builder)
    {
        if (splits || (text.Length == 0 && !quoted))
        {
            builder.Append(text, quoted);
        }
        else
        {
            builder.AppendWhole(text, quoted);
        }
    }

    public override void AddFields(ExpansionContext context, FieldList fields)
    {
        if (isOneField)
        {
            fields.Add(text);
        }
        else
        {
            base.AddFields(context, fields);
        }
    }
}

internal sealed class ConcatenationPlan : WordPlan
{
    private readonly WordPlan[] pieces;

    public ConcatenationPlan(WordPlan[] pieces)
    {
        this.pieces = pieces;
        IsOneField = true;
        bool isConstant = true;
        foreach (WordPlan piece in pieces)
        {
            IsOneField &= piece.IsOneField && piece is not LiteralPlan { MayStartPattern: true };
            MayBeList |= piece.MayBeList;
            isConstant &= piece.Constant is not null;
        }

        Constant = isConstant ? string.Concat(Array.ConvertAll(pieces, piece => piece.Constant)) : null;
    }

    public ReadOnlySpan<WordPlan> Pieces => pieces;

    public override string? Constant { get; }

    public override bool IsOneField { get; }

    public override bool MayBeList { get; }

    public override Name? Subject => pieces[0].Subject;

    public override TextEdit Edit(ExpansionContext context, TextBuffer buffer)
    {
        TextEdit first = pieces[0].Edit(context, buffer);
        return first with { Suffix = first.Suffix + Join(context, pieces.AsSpan(1)) };
    }

    public override string Text(ExpansionContext context)
    {
        WordPlan[] all = pieces;
        string text = Constant ?? all.Length switch
        {
            2 => string.Concat(all[0].Text(context), all[1].Text(context)),
            3 => string.Concat(all[0].Text(context), all[1].Text(context), all[2].Text(context)),
            4 => string.Concat(all[0].Text(context), all[1].Text(context), all[2].Text(context), all[3].Text(context)),
            _ => Join(context, all),
        };
        context.Limits.CheckString(text.Length);
        return text;
    }

    public override void AppendTo(FieldBuilder builder)
    {
        foreach (WordPlan piece in pieces)
        {
            piece.AppendTo(builder);
        }
    }

    public override void AddFields(ExpansionContext context, FieldList fields)
    {
        if (IsOneField && !context.HasListNameRefs)
        {
            fields.Add(Text(context));
        }
        else
        {
            base.AddFields(context, fields);
        }
    }

    private static string Join(ExpansionContext context, ReadOnlySpan<WordPlan> pieces)
    {
        string[] texts = new string[pieces.Length];
        long length = 0;
        for (int i = 0; i < texts.Length; i++)
        {
            string text = pieces[i].Text(context);
            StringArrays.At(texts, i) = text;
            length += text.Length;
        }

        context.Limits.CheckString(length);
        return string.Concat(texts);
    }
}

/// <summary>A word such as <c>$x${IFS:=,}</c>. Bash splits last, so the new value applies to what stands before it too.</summary>
internal sealed class IfsAssigningPlan(WordPlan word, ParameterPart assignment) : WordPlan
{
    public override bool MayBeList => word.MayBeList;

    public static bool Assigns(WordPart part) =>
        part is ParameterPart { Name: "IFS", Operator: ParameterOperator.AssignDefault, Operand: [LiteralPart] };

    public override string Text(ExpansionContext context) => word.Text(context);

    public override void AppendTo(FieldBuilder builder) => word.AppendTo(builder);

    public override void AddFields(ExpansionContext context, FieldList fields)
    {
        string? ifs = context.Find(Names.Ifs)?.Text;
        bool assigns = ifs is null || (ifs.Length == 0 && assignment.IsVariant);
        FieldBuilder.Split(
            context, word, fields, new FieldSeparators(assigns ? ((LiteralPart)assignment.Operand[0]).Text : ifs, context.UsesBytes));
    }
}

/// <summary>Double quotes around something that may be a list, such as <c>"$@"</c>.</summary>
internal sealed class QuotedListPlan(WordPlan inner) : WordPlan
{
    public override bool MayBeList => true;

    public override string Text(ExpansionContext context) => inner.Text(context);

    public override void AppendTo(FieldBuilder builder) => builder.AppendInQuotes(inner);

    public override void AddFields(ExpansionContext context, FieldList fields)
    {
        if (inner is ParameterPlan)
        {
            inner.AddFields(context, fields);
        }
        else
        {
            base.AddFields(context, fields);
        }
    }
}
