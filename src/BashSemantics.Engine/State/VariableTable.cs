using System.Runtime.CompilerServices;

namespace BashSemantics.Engine.State;

/// <summary>What <see cref="VariableTable.CloseScope"/> needs to undo <see cref="VariableTable.OpenScope"/>.</summary>
internal readonly record struct ScopeMark(int Bound, int FunctionScope);

/// <summary>
/// Storage for variables under dynamic scope: each name has a stack of bindings, innermost first. It knows nothing of
/// namerefs or of what attributes mean.
/// </summary>
internal sealed class VariableTable(ShellState shell, Ownership ownership)
{
    private NameTable<Variable> table = new();

    /// <summary>The bindings to remove when their scopes close.</summary>
    private Variable[] bound = [];
    private int boundCount;

    /// <summary>The innermost scope: a function's, or that of <c>x=1 command</c>.</summary>
    public int Scope { get; private set; }

    /// <summary>The scope where <c>local</c> binds, or 0 outside functions.</summary>
    public int FunctionScope { get; private set; }

    /// <summary>The innermost binding, for reading only.</summary>
    public Variable? this[Name name]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => table[name];
    }

    public VariableTable Fork(ShellState child, Ownership childOwnership) =>
        new(child, childOwnership) { table = table, Scope = Scope, FunctionScope = FunctionScope };

    /// <summary>The innermost binding, if it may be changed in place and has none of the flags.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Variable? FindWritable(Name name, VariableFlags without) =>
        table[name] is { } variable && variable.Stamp == ownership.Stamp && !variable.Has(without) ? variable : null;

    /// <summary>
    /// What a nameref stands for in the usual case: a whole variable that is no nameref, and no local of a later call. Otherwise null.
    /// </summary>
    public Variable? FindPlainReferent(Variable? nameRef) =>
        nameRef?.Has(VariableFlags.NameRef) == true && nameRef.Referent is { } name
        && table[name] is { } referent && !referent.Has(VariableFlags.Indirect) && referent.Scope <= nameRef.Scope
            ? referent
            : null;

    /// <summary>As <see cref="FindWritable"/>, through a nameref.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public Variable? FindWritableReferent(Name name, VariableFlags without) =>
        FindPlainReferent(table[name]) is { } referent ? FindWritable(referent.Name, without) : null;

    public Variable? FindIn(int scope, Name name)
    {
        Variable? variable = table[name];
        while (variable?.Scope > scope)
        {
            variable = variable.Outer;
        }

        return variable?.Scope == scope ? variable : null;
    }

    /// <summary>The same binding, ready for writing.</summary>
    public Variable Own(Variable variable) => variable.Stamp == ownership.Stamp ? variable : Bind(variable.Scope, variable.Name);

    /// <summary>The name's binding in that scope, ready for writing. A new one is unset and has no attributes.</summary>
    public Variable Bind(int scope, Name name)
    {
        Variable? inner = OwnBindingsInside(scope, name);
        Variable? found = inner is null ? table[name] : inner.Outer;
        if (found?.Scope == scope)
        {
            return found.Stamp == ownership.Stamp ? found : Link(inner, Copy(found));
        }

        Variable created = Link(inner, new Variable(name, scope, ownership.Stamp) { Outer = found });
        if (scope > 0)
        {
            Remember(created);
        }

        return created;
    }

    /// <summary>As <see cref="Bind"/>, in the innermost scope, which is not the global one.</summary>
    public Variable BindInnermost(Name name) => table[name] is var outer && outer?.Scope == Scope ? Own(outer) : BindOver(outer, name);

    /// <summary>A new binding in the innermost scope, hiding <paramref name="outer"/>, which is the name's innermost binding.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Variable BindOver(Variable? outer, Name name)
    {
        var created = new Variable(name, Scope, ownership.Stamp) { Outer = outer };
        table.Set(name, created, ownership.Stamp);
        Remember(created);
        return created;
    }

    /// <summary>Removes the binding, which uncovers the one that it hid.</summary>
    public void Remove(Variable variable)
    {
        if (OwnBindingsInside(variable.Scope, variable.Name) is { } inner)
        {
            inner.Outer = variable.Outer;
        }
        else
        {
            table.Set(variable.Name, variable.Outer, ownership.Stamp);
        }

        VariableEffects.Apply(shell, variable.Name);
    }

    /// <summary>Uncovers every global, for a shell that is ending. The scopes still have to be closed.</summary>
    public void RemoveLocals()
    {
        for (int i = 0; i < boundCount; i++)
        {
            while (table[bound[i].Name] is { Scope: > 0 } local)
            {
                Remove(local);
            }
        }
    }

    public ScopeMark OpenScope()
    {
        Scope++;
        return new ScopeMark(boundCount, FunctionScope);
    }

    /// <summary>Makes the innermost scope a function's. In <c>x=1 f</c>, x is in f's own scope.</summary>
    public void EnterFunction() => FunctionScope = Scope;

    public void CloseScope(ScopeMark mark)
    {
        int kept = mark.Bound;
        for (int i = mark.Bound; i < boundCount; i++)
        {
            Variable entry = bound[i];
            bound[i] = null!;
            if (entry.Scope < Scope)
            {
                // `x=1 eval 'local y'` binds y in the function's scope, which stays open.
                bound[kept++] = entry;
            }
            else if (table[entry.Name] is { } innermost && innermost.Scope == Scope)
            {
                table.Set(entry.Name, innermost.Outer, ownership.Stamp);
                VariableEffects.Uncover(shell, entry.Name);
                if (innermost.Has(VariableFlags.Lasting))
                {
                    shell.Keep(innermost);
                }
            }
        }

        boundCount = kept;
        FunctionScope = mark.FunctionScope;
        Scope--;
    }

    /// <summary>Each name's innermost binding, in no particular order.</summary>
    public List<Variable> Innermost() => table.Values();

    public List<Variable> Sorted()
    {
        List<Variable> variables = table.Values();
        variables.RemoveAll(DynamicVariables.IsUnlisted);
        variables.Sort((left, right) => string.CompareOrdinal(left.Name.Text, right.Name.Text));
        return variables;
    }

    /// <summary>The table as it is now, for <see cref="ChangesSince"/>.</summary>
    public NameTable<Variable> Snapshot()
    {
        ownership.Share();
        return table;
    }

    /// <summary>The bindings that were created, written or removed.</summary>
    public List<(Variable? Before, Variable? After)> ChangesSince(in NameTable<Variable> snapshot) => table.ChangesSince(snapshot);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Remember(Variable variable)
    {
        if (boundCount == bound.Length)
        {
            Array.Resize(ref bound, Math.Max(8, boundCount * 2));
        }

        bound[boundCount++] = variable;
    }

    /// <summary>Takes ownership of the bindings that hide the scope's, and returns the last, whose link may then change.</summary>
    private Variable? OwnBindingsInside(int scope, Name name)
    {
        Variable? inner = null;
        for (Variable? next = table[name]; next?.Scope > scope; next = next.Outer)
        {
            inner = next.Stamp == ownership.Stamp ? next : Link(inner, Copy(next));
        }

        return inner;
    }

    private Variable Link(Variable? inner, Variable variable)
    {
        if (inner is null)
        {
            table.Set(variable.Name, variable, ownership.Stamp);
        }
        else
        {
            inner.Outer = variable;
        }

        return variable;
    }

    private Variable Copy(Variable shared)
    {
        var copy = new Variable(shared.Name, shared.Scope, ownership.Stamp) { Outer = shared.Outer, Flags = shared.Flags };
        copy.BorrowValueFrom(shared);
        return copy;
    }
}
