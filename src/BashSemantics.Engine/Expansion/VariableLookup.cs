using System.Runtime.CompilerServices;
using BashSemantics.Engine.State;

namespace BashSemantics.Engine.Expansion;

/// <summary>Where a name leads after its namerefs. A nameref that has no value leads to itself.</summary>
/// <param name="Variable">The binding, if there is one.</param>
/// <param name="Subscript">Set where the last nameref names an element.</param>
/// <param name="NameRefScope">The scope of the last nameref on the way, if that is a local.</param>
internal readonly record struct Target(
    Name Name, Variable? Variable, Subscript? Subscript = null, bool IsCircular = false, int NameRefScope = 0)
{
    /// <summary>
    /// A string assigned through a local nameref skips the locals of later calls: in
    /// <c>f() { local -n r=x; g; }; g() { local x; r=1; }</c> it sets the x that f sees.
    /// </summary>
    public Target SeenFromNameRef()
    {
        Variable? seen = Variable;
        while (NameRefScope > 0 && seen?.Scope > NameRefScope)
        {
            seen = seen.Outer;
        }

        return this with { Variable = seen };
    }
}

/// <summary>Reads variables through namerefs and dynamic values.</summary>
internal static class VariableLookup
{
    private const int LongestChain = 8;

    /// <summary>The variable that the name stands for, for reading only.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Variable? Find(this ExpansionContext context, Name name)
    {
        Variable? variable = context.Variables[name];
        return variable is null || !variable.Has(VariableFlags.Indirect) ? variable : FindIndirect(context, name);
    }

    public static Variable? Find(this ExpansionContext context, string name) => Name.Find(name) is { } known ? context.Find(known) : null;

    public static Target Resolve(this ExpansionContext context, Name name) => context.Resolve(name, context.Variables[name]);

    public static Target Resolve(this ExpansionContext context, Name name, Variable? variable)
    {
        Variable? first = variable;
        int scope = 0;
        for (int links = 0; variable is not null && variable.Has(VariableFlags.NameRef) && variable.Text is { Length: > 0 } text; links++)
        {
            if (variable.Referent is not { } referent)
            {
                return VariableReference.TryParse(context, text, out VariableReference element)
                    ? new Target(element.Name, context.Variables[element.Name], element.Subscript)
                    : new Target(name, null, IsCircular: true);
            }

            Variable? next = context.Variables[referent];
            if (next == variable || next == first || links == LongestChain)
            {
                // In `f() { local -n out=$1; }; f out` the name can only mean the global.
                context.Report($"warning: {first!.Name}: circular name reference");
                Variable? global = context.Variables.FindIn(0, referent);
                bool meansGlobal = variable.Scope > 0 && global?.Has(VariableFlags.NameRef) != true;
                return meansGlobal ? new Target(referent, global) : new Target(name, null, IsCircular: true);
            }

            scope = variable.Scope;
            name = referent;
            variable = next;
        }

        return new Target(name, variable, NameRefScope: scope);
    }

    /// <summary>The variable with its value of the moment.</summary>
    public static Variable? Current(this ExpansionContext context, Variable? variable) =>
        variable?.Has(VariableFlags.Dynamic) == true ? DynamicVariables.Read(context, variable) : variable;

    public static string? ReadElement(this ExpansionContext context, Name name, Variable? variable, Subscript subscript)
    {
        Element element = subscript.Locate(context, variable);
        if (element.IsValid)
        {
            return element.In(variable);
        }

        context.Report($"{name}: bad array subscript");
        return null;
    }

    public static ArraySegment<string> ValuesOf(Variable? variable) =>
        variable?.Array?.Values() ?? (variable?.Text is { } text && !variable.Has(VariableFlags.Element) ? [text] : Array.Empty<string>());

    /// <summary>As <c>test -v</c>.</summary>
    public static bool IsSet(this ExpansionContext context, VariableReference reference)
    {
        Variable? variable = context.Find(reference.Name);
        return reference.Subscript switch
        {
            null => variable?.Text is not null,
            { IsAll: true } when variable?.Has(VariableFlags.Associative) != true => ValuesOf(variable).Count > 0,
            { } subscript => context.ReadElement(reference.Name, variable, subscript) is not null,
        };
    }

    private static Variable? FindIndirect(ExpansionContext context, Name name)
    {
        Target target = context.Resolve(name);
        Variable? variable = context.Current(target.Variable);
        return target.Subscript switch
        {
            null => variable?.Has(VariableFlags.NameRef) == true ? null : variable,
            { IsAll: true } all => Variable.Detached(
                name, new ParameterValue(null, ValuesOf(variable), Joins: all.Text == "*").Join(context), VariableFlags.Element),
            { } subscript => Variable.Detached(name, context.ReadElement(target.Name, variable, subscript), VariableFlags.Element),
        };
    }
}
