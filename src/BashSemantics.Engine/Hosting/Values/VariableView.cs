using BashSemantics.Engine.Execution;
using BashSemantics.Engine.Expansion;
using BashSemantics.Engine.State;

namespace BashSemantics.Engine.Hosting.Values;

[Flags]
internal enum VariableAttributes
{
    None = 0,
    Indexed = VariableFlags.Indexed,
    Associative = VariableFlags.Associative,
    Integer = VariableFlags.Integer,
    NameRef = VariableFlags.NameRef,
    ReadOnly = VariableFlags.ReadOnly,
    Trace = VariableFlags.Trace,
    Exported = VariableFlags.Exported,
    Capitalized = VariableFlags.Capitalized,
    Lowercase = VariableFlags.Lowercase,
    Uppercase = VariableFlags.Uppercase,
}

/// <summary>A variable as the host sees it. An array is the shell's own, so read it before the shell runs again.</summary>
/// <param name="Target">What a nameref points to.</param>
/// <param name="Value">For a nameref, that of its target.</param>
/// <param name="HoldsIntegers">Whether the value comes from a variable with <c>declare -i</c>.</param>
internal sealed record VariableView(string Name, VariableAttributes Attributes, string? Target, ShellValue Value, bool HoldsIntegers)
{
    public static VariableView? Of(Shell shell, Name name)
    {
        if (shell.Current(shell.Variables[name]) is not { } own)
        {
            return null;
        }

        if (own.Has(VariableFlags.NameRef))
        {
            return Describe(own, own.Text, HostVariables.Read(shell, name));
        }

        return Describe(own, target: null, own);
    }

    public static VariableView? OfElement(Shell shell, Name name, string key) =>
        HostVariables.ReadElement(shell, name, key) is { IsSet: true } element ? Describe(element, target: null, element) : null;

    private static VariableView Describe(Variable own, string? target, Variable? holder) => new(
        own.Name.Text, (VariableAttributes)(own.Flags & VariableFlags.Declarable), target, ShellValue.Of(holder),
        holder?.Has(VariableFlags.Integer) == true);
}
