using BashSemantics.Engine.State;
using BashSemantics.Engine.Syntax;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Expansion;

/// <summary>How the key of an associative array is written in a name such as <c>m[key]</c>.</summary>
internal enum KeyForm
{
    /// <summary>Under <c>assoc_expand_once</c> as it is, up to the first <c>]</c>, and otherwise <see cref="Quoted"/>.</summary>
    Usual,

    /// <summary>As a word, to be expanded.</summary>
    Quoted,

    /// <summary>As it is, up to the last bracket.</summary>
    Data,
}

/// <summary>A variable or one of its elements, as a builtin's operand or a nameref's value names it.</summary>
internal readonly record struct VariableReference(Name Name, Subscript? Subscript = null)
{
    public static bool TryParse(ExpansionContext context, string text, out VariableReference reference, KeyForm form = KeyForm.Usual)
    {
        int length = Identifiers.Length(text);
        reference = default;
        if (length == 0 || (length < text.Length && (text[length] != '[' || text[^1] != ']' || text.Length == length + 2)))
        {
            return false;
        }

        reference = new VariableReference(Name.Of(text[..length]));
        if (length == text.Length)
        {
            return true;
        }

        string inside = text[(length + 1)..^1];
        bool expandsOnce = form == KeyForm.Usual && context.Is(Shopt.Assoc_Expand_Once);
        if ((form == KeyForm.Data || expandsOnce) && context.Find(reference.Name)?.Has(VariableFlags.Associative) == true)
        {
            reference = reference with { Subscript = Subscript.Expanded(inside) };
            return form == KeyForm.Data || !inside.Contains(']', StringComparison.Ordinal);
        }

        if (expandsOnce || (form == KeyForm.Data && context.Is(Shopt.Array_Expand_Once)))
        {
            reference = reference with { Subscript = Subscript.WithDataKey(inside) };
            return AssignmentShape.SubscriptEnd(text, length) == text.Length - 1;
        }

        reference = reference with { Subscript = Subscript.Parse(context, inside) };
        return AssignmentShape.SubscriptEnd(text, length) == text.Length - 1;
    }

    public override string ToString() => Subscript is null ? Name.Text : $"{Name}[{Subscript.Text}]";
}
