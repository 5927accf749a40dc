using BashSemantics.Engine.Execution;
using BashSemantics.Engine.State;

namespace BashSemantics.Engine.Builtins;

internal enum DeclarationScope
{
    /// <summary>The function's, or the global one outside functions.</summary>
    Local,

    Global,

    /// <summary>The function's if the name is bound there, and otherwise the global one.</summary>
    LocalOrGlobal,
}

/// <summary>What a declaration's options ask for.</summary>
internal readonly record struct DeclarationRequest(VariableFlags On, VariableFlags Off, DeclarationScope Scope, bool Inherits = false)
{
    /// <summary>Whether the innermost scope holds the assignments before this very command.</summary>
    public bool HasScope { get; init; }

    public static DeclarationRequest From(BuiltinOptions options)
    {
        VariableFlags on = VariableFlags.None, off = VariableFlags.None;
        foreach (char letter in options.IsEmpty ? "" : "aAcilnrtux")
        {
            if (options.Has(letter))
            {
                on |= Variable.FlagFor(letter);
            }

            if (options.Clears(letter))
            {
                off |= Variable.FlagFor(letter);
            }
        }

        // One change of case replaces another, and two at once cancel out.
        VariableFlags cases = on & VariableFlags.ChangesCase;
        if (cases != 0)
        {
            off |= ushort.IsPow2((ushort)cases) ? VariableFlags.ChangesCase & ~cases : VariableFlags.ChangesCase;
        }

        DeclarationScope scope = options.Has('g') ? DeclarationScope.Global : DeclarationScope.Local;
        return new(on, off, options.Has('G') ? DeclarationScope.LocalOrGlobal : scope, options.Has('I'));
    }

    public bool Sets(VariableFlags flags) => (On & flags) != 0;

    public bool Clears(VariableFlags flags) => (Off & flags) != 0;

    public bool MakesLocal(Shell shell) => Scope == DeclarationScope.Local && shell.Variables.FunctionScope > 0;
}
