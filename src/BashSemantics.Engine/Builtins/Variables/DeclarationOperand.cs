using BashSemantics.Engine.Execution;
using BashSemantics.Engine.Expansion;
using BashSemantics.Engine.State;
using BashSemantics.Engine.Syntax;

namespace BashSemantics.Engine.Builtins;

/// <summary><c>name[subscript]+=value</c>, of which all but the name may be missing.</summary>
internal readonly record struct DeclarationOperand(Name Name, Subscript? Subscript = null, string? Value = null, bool Appends = false)
{
    /// <summary>The name with its subscript.</summary>
    public string Target => new VariableReference(Name, Subscript).ToString();

    /// <param name="keyIsData">Whether the subscript ends at the first <c>]</c>, and a key in it is taken as it is.</param>
    public static bool TryParse(Shell shell, string word, out DeclarationOperand operand, bool keyIsData = false)
    {
        operand = default;
        if (!AssignmentShape.TryRead(word, out AssignmentShape shape, nestsBrackets: !keyIsData))
        {
            bool isName = VariableReference.TryParse(shell, word, out VariableReference reference, KeyForm.Quoted);
            operand = new DeclarationOperand(reference.Name, reference.Subscript);
            return isName;
        }

        Subscript? subscript = null;
        if (shape.HasSubscript)
        {
            string inside = word[(shape.NameLength + 1)..(shape.TargetLength - 1)];
            subscript = keyIsData ? new Subscript(new Word(inside), keyIsData: true) : Subscript.Parse(shell, inside);
        }

        operand = new DeclarationOperand(Name.Of(word[..shape.NameLength]), subscript, word[shape.ValueStart..], shape.Appends);
        return true;
    }

    public override string ToString() => Value is null ? Target : $"{Target}{(Appends ? "+=" : "=")}{Value}";
}
