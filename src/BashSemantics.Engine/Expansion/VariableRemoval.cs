using BashSemantics.Engine.State;

namespace BashSemantics.Engine.Expansion;

/// <summary>What <c>unset</c> does to scopes and arrays.</summary>
internal static class VariableRemoval
{
    /// <summary>A function's own local stays local, unset. A caller's local goes, which uncovers the binding under it.</summary>
    public static void Unset(this ExpansionContext context, Variable variable)
    {
        VariableTable variables = context.Variables;
        if (variable.IsLocal && (variable.Scope >= variables.FunctionScope || context.Is(Shopt.LocalVar_Unset)))
        {
            variable = variables.Own(variable);
            variable.Set((string?)null);
            variable.Flags &= VariableFlags.Watched | (variable.Has(VariableFlags.Adopted) ? VariableFlags.Exported : 0);
            VariableEffects.Apply(context, variable.Name);
        }
        else
        {
            variables.Remove(variable);
        }
    }

    /// <summary>Returns false for a subscript that names no place.</summary>
    public static bool UnsetElement(this ExpansionContext context, Target target, Subscript subscript)
    {
        bool clears = subscript.IsAll && !target.Variable!.Has(VariableFlags.Associative);
        Element element = clears ? default : subscript.Locate(context, target.Variable);
        if (!element.IsValid)
        {
            return false;
        }

        Variable variable = context.Open(target);
        if (clears && variable.IsSet)
        {
            variable.Set(new IndexedArray());
        }
        else if (variable.Array is { } array)
        {
            element.Store(array, null);
        }

        context.Close(variable);
        return true;
    }
}
