using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Syntax;

/// <summary>The parts of <c>name[subscript]+=value</c>, as positions in its text.</summary>
/// <param name="TargetLength">The length of the name and the subscript.</param>
internal readonly record struct AssignmentShape(int NameLength, int TargetLength, bool Appends)
{
    private static readonly CharacterSet SpecialInSubscript = new("[]'\"\\$`");

    public bool HasSubscript => TargetLength > NameLength;

    public int ValueStart => TargetLength + (Appends ? 2 : 1);

    /// <param name="inList">Whether this is an element of <c>(...)</c>, which has a subscript but no name.</param>
    /// <param name="nestsBrackets">False where the subscript is data, which ends at the first <c>]</c>.</param>
    public static bool TryRead(string text, out AssignmentShape shape, bool inList = false, bool nestsBrackets = true)
    {
        int name = inList ? 0 : Identifiers.Length(text), target = name;
        if ((name > 0 || inList) && name < text.Length && text[name] == '[')
        {
            target = (nestsBrackets ? SubscriptEnd(text, name) : text.IndexOf(']', name)) + 1;
        }

        ReadOnlySpan<char> rest = text.AsSpan(target);
        shape = new AssignmentShape(name, target, rest is ['+', '=', ..]);
        return target > 0 && (shape.Appends || rest is ['=', ..]);
    }

    /// <summary>The position of the bracket that closes the one at <paramref name="open"/>, or -1.</summary>
    public static int SubscriptEnd(string text, int open)
    {
        int special = SpecialInSubscript.IndexIn(text.AsSpan(open + 1));
        if (special < 0 || text[open + 1 + special] == ']')
        {
            return special < 0 ? -1 : open + 1 + special;
        }

        try
        {
            return new WordNavigator(new Word(text)).Find(']', open + 1, text.Length, opener: '[');
        }
        catch (SyntaxException)
        {
            return -1;
        }
    }
}
