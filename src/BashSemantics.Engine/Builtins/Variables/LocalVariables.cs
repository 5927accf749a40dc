using BashSemantics.Engine.Execution;
using BashSemantics.Engine.Expansion;
using BashSemantics.Engine.State;

namespace BashSemantics.Engine.Builtins;

/// <summary>Finds or makes the variable that a declaration in a function is about.</summary>
internal static class LocalVariables
{
    /// <summary>The variable, ready for writing. Null if there can be none, which has been reported.</summary>
    public static Variable? Declare(Shell shell, DeclarationRequest request, Name name, bool asArray)
    {
        if (!request.Sets(VariableFlags.NameRef) && shell.Variables[name] is { } own && own.Has(VariableFlags.NameRef))
        {
            name = ThroughLocalNameRef(shell, request, own);
        }

        if (Bind(shell, request, name) is not { } local)
        {
            return null;
        }

        if (asArray && !local.Has(VariableFlags.Array))
        {
            // A global string becomes element 0, but `local v=1; local -a v` is empty.
            if (local.IsSet && !shell.Is(Shopt.LocalVar_Inherit))
            {
                local.Set((string?)null);
                local.Set(request.Sets(VariableFlags.Associative) ? new AssociativeArray() : new IndexedArray());
            }

            local.Flags &= ~VariableFlags.NameRef;
        }

        return local;
    }

    /// <summary>A new local starts unset, but stays exported if what it hides is, and keeps the value from <c>x=1 f</c>.</summary>
    public static Variable? Bind(Shell shell, DeclarationRequest request, Name name)
    {
        VariableTable variables = shell.Variables;
        Variable? hidden = variables[name];

        // In `x=1 eval 'local x'` the temporary binding becomes the local.
        bool isOwnPrefix = request.HasScope && hidden?.Scope == variables.Scope;
        if (hidden?.Scope >= variables.FunctionScope && !isOwnPrefix)
        {
            Variable existing = variables.Own(hidden);
            if (existing.Has(VariableFlags.Temporary))
            {
                existing.Flags |= VariableFlags.Adopted;
            }

            return existing;
        }

        if (hidden is { Scope: 0 } && (hidden.Has(VariableFlags.ReadOnly) || DynamicVariables.RefusesValues(hidden)))
        {
            shell.ReportInCommand(
                $"{name}: {(hidden.Has(VariableFlags.ReadOnly) ? "readonly variable" : "variable may not be assigned value")}");
            return null;
        }

        Variable local = variables.Bind(variables.FunctionScope, name);
        if (hidden is not null)
        {
            bool inherits = request.Inherits || shell.Is(Shopt.LocalVar_Inherit);
            local.Flags &= VariableFlags.Watched;
            local.Flags |= hidden.Flags & (inherits ? VariableFlags.Declarable & ~VariableFlags.NameRef : VariableFlags.Exported);
            if (inherits || hidden.Has(VariableFlags.Temporary))
            {
                local.CopyValueFrom(shell.Current(hidden)!);
            }
        }

        return local;
    }

    /// <summary>A function's own nameref passes a declaration on: <c>local -n r=x; local r=1</c> makes a local x.</summary>
    private static Name ThroughLocalNameRef(Shell shell, DeclarationRequest request, Variable nameRef)
    {
        Target target = shell.Resolve(nameRef.Name, nameRef);
        bool exists = target is { Variable: not null, Subscript: null } && !target.Variable.Has(VariableFlags.NameRef);
        if (target.NameRef is not { } last || last.Scope < shell.Variables.FunctionScope || target.IsCircular || target.IsUnsetNameRef)
        {
            return nameRef.Name;
        }

        if (exists)
        {
            return request.Clears(VariableFlags.NameRef) ? nameRef.Name : target.Name;
        }

        return Name.Of(last.Text!);
    }
}
