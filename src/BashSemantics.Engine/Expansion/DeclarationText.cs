using System.Text;
using BashSemantics.Engine.State;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Expansion;

/// <summary>Variables as commands that would recreate them.</summary>
internal static class DeclarationText
{
    /// <summary>As <c>declare -p</c>, with no newline.</summary>
    public static string Of(Variable variable, bool bytes) =>
        $"declare -{(variable.Has(VariableFlags.Declarable) ? variable.AttributeLetters : "-")} {Assignment(variable, bytes)}";

    public static string Assignment(Variable variable, bool bytes) => variable switch
    {
        { Array: { } array } => $"{variable.Name}={List(array, bytes)}",
        { Text: { } text } => $"{variable.Name}={Quoting.ForDeclaration(text, bytes)}",
        _ => variable.Name.Text,
    };

    public static string List(ShellArray array, bool bytes) => $"({Pairs(array, bytes, "[", "]=")})";

    /// <summary>Each key and value, quoted. Bash ends an associative array's list with a space.</summary>
    public static string Pairs(ShellArray array, bool bytes, string beforeKey, string afterKey)
    {
        var text = new StringBuilder();
        string[] keys = array.Keys();
        ArraySegment<string> values = array.Values();
        for (int i = 0; i < keys.Length; i++)
        {
            text.Append(beforeKey).Append(Quoting.ForKey(keys[i], bytes)).Append(afterKey).Append(Quoting.ForDeclaration(values[i], bytes));
            text.Append(array is AssociativeArray || i < keys.Length - 1 ? " " : "");
        }

        return text.ToString();
    }
}
