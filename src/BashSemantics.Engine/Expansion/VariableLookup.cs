using System.Runtime.CompilerServices;
using BashSemantics.Engine.State;

namespace BashSemantics.Engine.Expansion;

/// <param name="NameRef">The last nameref on the way, if there is one.</param>
internal readonly record struct Target(
    Name Name, Variable? Variable, Subscript? Subscript = null, bool IsCircular = false, Variable? NameRef = null)
{
    public bool IsUnsetNameRef => NameRef is not null && NameRef == Variable && Subscript is null && NameRef.Text is null or "";

    /// <summary>The name as the script wrote it, which the errors about arrays show.</summary>
    public Name Written
    {
        get => field ?? Name;
        init;
    }

    /// <summary>
    /// A string assigned through a local nameref skips the locals of later calls: in
    /// <c>f() { local -n r=x; g; }; g() { local x; r=1; }</c> it sets the x that f sees.
    /// </summary>
    public Target SeenFromNameRef()
    {
        Variable? seen = Variable;
        while (NameRef?.Scope > 0 && seen?.Scope > NameRef.Scope)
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

    /// <summary>The buffer of a plain variable that has one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TextBuffer? FindBuffer(this ExpansionContext context, Name? name) =>
        name is not null && context.Variables[name] is { Buffer: { } buffer } variable && !variable.Has(VariableFlags.Indirect)
            ? buffer
            : null;

    public static Target Resolve(this ExpansionContext context, Name name) => context.Resolve(name, context.Variables[name]);

    public static Target Resolve(this ExpansionContext context, Name name, Variable? variable, bool warns = true)
    {
        Variable? first = variable, last = null;
        for (int links = 0; variable is not null && variable.Has(VariableFlags.NameRef); links++)
        {
            last = variable;
            if (variable.Text is not { Length: > 0 } text)
            {
                break;
            }

            if (variable.Referent is not { } referent)
            {
                return VariableReference.TryParse(context, text, out VariableReference element, KeyForm.Quoted)
                    ? new Target(element.Name, context.Variables[element.Name], element.Subscript, NameRef: last) { Written = first!.Name }
                    : new Target(name, null, IsCircular: true);
            }

            Variable? next = context.Variables[referent];
            if (links == LongestChain)
            {
                return new Target(first!.Name, null, IsCircular: true);
            }

            if (next == variable || next == first)
            {
                if (warns)
                {
                    context.WarnCircular(first!.Name);
                }

                // In `f() { local -n out=$1; }; f out` the name can only mean the global.
                Variable? global = context.Variables.FindIn(0, referent);
                bool meansGlobal = next!.Scope > 0 && global?.Has(VariableFlags.NameRef) != true;
                return meansGlobal ? new Target(referent, global) : new Target(first!.Name, null, IsCircular: true);
            }

            name = referent;
            variable = next;
        }

        return new Target(name, variable, NameRef: last) { Written = first?.Name ?? name };
    }

    public static void WarnCircular(this ExpansionContext context, Name name) =>
        context.Report($"warning: {name}: circular name reference");

    /// <summary>The variable with its value of the moment.</summary>
    public static Variable? Current(this ExpansionContext context, Variable? variable) =>
        variable?.Has(VariableFlags.Dynamic) == true ? DynamicVariables.Read(context, variable) : variable;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static string? ReadElement(this ExpansionContext context, Name name, Variable? variable, Subscript subscript)
    {
        Element element = subscript.Locate(context, variable);
        return element.IsValid ? element.In(variable) : ReportBadSubscript(context, name);
    }

    public static ArraySegment<string> ValuesOf(Variable? variable) =>
        variable?.Array?.Values() ?? (variable?.Text is { } text && !variable.Has(VariableFlags.Element) ? [text] : Array.Empty<string>());

    /// <summary>As <c>test -v</c>.</summary>
    public static bool IsSet(this ExpansionContext context, VariableReference reference)
    {
        // A nameref to an element does not count as set.
        if (context.Variables[reference.Name]?.Has(VariableFlags.NameRef) == true
            && context.Resolve(reference.Name, context.Variables[reference.Name], warns: false).Subscript is not null)
        {
            return false;
        }

        Variable? variable = context.Find(reference.Name);
        return reference.Subscript switch
        {
            null => variable?.Text is not null,
            { IsAll: true } when variable?.Has(VariableFlags.Associative) != true || context.Compatibility <= 51 =>
                ValuesOf(variable).Count > 0,
            { } subscript => context.ReadElement(reference.Name, variable, subscript) is not null,
        };
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static string? ReportBadSubscript(ExpansionContext context, Name name)
    {
        context.ReportError($"{name}: bad array subscript");
        return null;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static Variable? FindIndirect(ExpansionContext context, Name name)
    {
        if (context.Variables.FindPlainReferent(context.Variables[name]) is { } referent)
        {
            return referent;
        }

        Target target = context.Resolve(name);
        Variable? variable = context.Current(target.Variable);
        return target.Subscript switch
        {
            null => variable?.Has(VariableFlags.NameRef) == true ? null : variable,
            { IsAll: true } when ValuesOf(variable).Count == 0 => Variable.Detached(name, null, VariableFlags.Element),
            { IsAll: true } all => Variable.Detached(
                name, new ParameterValue(null, ValuesOf(variable), Joins: all.Text == "*").Join(context), VariableFlags.Element),
            { } subscript => Variable.Detached(name, context.ReadElement(target.Name, variable, subscript), VariableFlags.Element),
        };
    }
}
