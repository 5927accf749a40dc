using System.Runtime.CompilerServices;
using BashSemantics.Engine.State;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Expansion;

/// <summary>A word, or a piece of one, compiled once. Plans hold no shell's state, so shells on any thread share them.</summary>
internal abstract class WordPlan
{
    /// <summary>The text, if it never varies.</summary>
    public virtual string? Constant => null;

    /// <summary>Whether the word always makes exactly one field, which is its <see cref="Text"/>.</summary>
    public virtual bool IsOneField => false;

    /// <summary>The word's one field, if that never varies.</summary>
    public string? OnlyField => IsOneField ? Constant : null;

    /// <summary>Whether it can expand to a list, as <c>$@</c> does.</summary>
    public virtual bool MayBeList => false;

    /// <summary>The variable that the word is a part of, or starts with: s in <c>${s#* }</c> and in <c>"$s more"</c>.</summary>
    public virtual Name? Subject => null;

    /// <summary>Expands with no splitting or globbing, as in an assignment.</summary>
    public abstract string Text(ExpansionContext context);

    public virtual Scalar Value(ExpansionContext context) => Text(context);

    /// <summary>As <see cref="Text"/>, for a caller that only looks.</summary>
    public virtual ReadOnlySpan<char> View(ExpansionContext context) => ByteString.View(Text(context));

    /// <summary>Expands to a change of the text that the <see cref="Subject"/> has in this buffer.</summary>
    public virtual TextEdit Edit(ExpansionContext context, TextBuffer buffer) => new(0, 0, Text(context));

    public abstract void AppendTo(FieldBuilder builder);

    public virtual void AddFields(ExpansionContext context, FieldList fields) => FieldBuilder.Split(context, this, fields);
}

/// <summary>An expansion whose result is one string.</summary>
internal abstract class ScalarPlan(bool quoted) : WordPlan
{
    public sealed override bool IsOneField => quoted;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddFields(ExpansionContext context, string value, bool quoted, FieldList fields)
    {
        if (quoted)
        {
            fields.Add(value);
        }
        else if (!context.Separators.TrySplitAtWhitespace(value, fields))
        {
            FieldBuilder.Split(context, value, fields);
        }
    }

    public override void AppendTo(FieldBuilder builder) => builder.Append(Text(builder.Context), quoted);

    public override void AddFields(ExpansionContext context, FieldList fields) => AddFields(context, Text(context), quoted, fields);
}
