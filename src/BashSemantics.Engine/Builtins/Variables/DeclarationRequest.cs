using BashSemantics.Engine.Execution;
using BashSemantics.Engine.State;

namespace BashSemantics.Engine.Builtins;

internal enum DeclarationScope
{
    /// <summary>The function's, or the global one outside functions.</summary>
    Local,
    Global,

    /// <summary>Wherever the name is bound already, as for <c>export</c>.</summary>
    Visible,
}

/// <summary>What a declaration's options ask for.</summary>
internal readonly record struct DeclarationRequest(VariableFlags On, VariableFlags Off, DeclarationScope Scope, bool Inherits = false)
{
    public static DeclarationRequest From(BuiltinOptions options)
    {
        VariableFlags on = VariableFlags.None, off = VariableFlags.None;
        foreach (char letter in "aAcilnrtux")
        {
            on |= options.Has(letter) ? Variable.FlagFor(letter) : 0;
            off |= options.Clears(letter) ? Variable.FlagFor(letter) : 0;
        }

        // One change of case replaces another, and two at once cancel out.
        VariableFlags cases = on & VariableFlags.ChangesCase;
        if (cases != 0)
        {
            off |= ushort.IsPow2((ushort)cases) ? VariableFlags.ChangesCase & ~cases : VariableFlags.ChangesCase;
        }

        return new(on, off, options.Has('g') || options.Has('G') ? DeclarationScope.Global : DeclarationScope.Local, options.Has('I'));
    }

    public bool Sets(VariableFlags flags) => (On & flags) != 0;

    public bool Clears(VariableFlags flags) => (Off & flags) != 0;
}
