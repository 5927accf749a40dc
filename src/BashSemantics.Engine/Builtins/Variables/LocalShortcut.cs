using System.Runtime.CompilerServices;
using BashSemantics.Engine.Execution;
using BashSemantics.Engine.Expansion;
using BashSemantics.Engine.State;
using BashSemantics.Engine.Syntax;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Builtins;

/// <summary><c>local [-n|-r|-i] a=$1 b</c> with the names written out, which opens most functions.</summary>
internal sealed class LocalShortcut(Builtin builtin, string[] leadingWords, VariableFlags flags, LocalShortcut.Local[] locals) : Shortcut
{
    private const int MostLocals = 8;
    private const VariableFlags Unusual = VariableFlags.ReadOnly | VariableFlags.Temporary | VariableFlags.Dynamic;

    public static LocalShortcut? For(Builtin builtin, string name, ReadOnlySpan<Word> words)
    {
        string? option = words is [{ Text: "-n" or "-r" or "-i" } first, ..] ? first.Text : null;
        if (option is not null)
        {
            words = words[1..];
        }

        if (words.Length is 0 or > MostLocals)
        {
            return null;
        }

        var locals = new Local[words.Length];
        for (int i = 0; i < locals.Length; i++)
        {
            Word word = words[i];
            int length = Identifiers.Length(word.Text);
            bool assigns = length < word.Text.Length;
            bool isPlain = length > 0 && word.Elements is null && (!assigns || word.Text[length] == '=');
            if (!isPlain || BraceExpansion.MayBeSlowToParse(word) || BraceExpansion.Parse(word) is not null)
            {
                return null;
            }

            WordPlan? value = assigns ? WordCompiler.Compile(word, WordContext.AssignedValue, length + 1) : null;
            locals[i] = new Local(Name.Of(word.Text[..length]), word.Text[..(assigns ? length + 1 : length)], value);
        }

        return option is null
            ? new LocalShortcut(builtin, [name], VariableFlags.None, locals)
            : new LocalShortcut(builtin, [name, option], Variable.FlagFor(option[1]), locals);
    }

    public override int TryRun(Shell shell)
    {
        VariableTable variables = shell.Variables;
        if (variables.FunctionScope == 0 || variables.FunctionScope != variables.Scope || shell.Is(Shopt.LocalVar_Inherit))
        {
            return Declined;
        }

        Values room = default;
        Span<Scalar> values = room;
        for (int i = 0; i < locals.Length; i++)
        {
            values[i] = locals[i].Value is { } plan ? plan.Value(shell) : default;
        }

        int status = Status.Success;
        for (int i = 0; i < locals.Length; i++)
        {
            if (!TryBind(variables, locals[i], values[i]))
            {
                status |= BindInGeneral(shell, locals[i], values[i]);
            }
        }

        shell.SetLastArgument(locals[^1].Prefix, locals[^1].Value is null ? null : values[locals.Length - 1].Text);
        return status;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private int BindInGeneral(Shell shell, in Local local, Scalar value)
    {
        string[] words = [.. leadingWords, local.Prefix + (local.Value is null ? null : value.Text)];
        return new Invocation(shell, builtin, words).Run();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TryBind(VariableTable variables, in Local local, Scalar value)
    {
        Variable? outer = variables[local.Name];
        Name? referent = flags == VariableFlags.NameRef && local.Value is not null ? Name.Find(value.Text) : null;
        bool isPlainValue = flags switch
        {
            VariableFlags.NameRef => referent is { IsIdentifier: true } && referent != local.Name,
            VariableFlags.Integer => local.Value is null || value.TryGetInteger(out _),
            _ => true,
        };
        if (!isPlainValue || local.Name.IsWatched || outer?.Has(Unusual) == true)
        {
            return false;
        }

        Variable? variable = null;
        if (outer?.Scope != variables.Scope)
        {
            variable = variables.BindOver(outer, local.Name);
        }
        else if (flags == VariableFlags.None)
        {
            variable = variables.FindWritable(local.Name, VariableFlags.AltersAssignment);
        }

        if (variable is null)
        {
            return false;
        }

        variable.Flags |= flags | ((outer?.Flags ?? 0) & VariableFlags.Exported);
        if (referent is not null)
        {
            variable.PointAt(referent);
        }
        else if (local.Value is not null)
        {
            VariableAssignment.Store(variable, value);
        }

        return true;
    }

    /// <param name="Prefix">The word up to its value.</param>
    internal readonly record struct Local(Name Name, string Prefix, WordPlan? Value);

    [InlineArray(MostLocals)]
    private struct Values
    {
        private Scalar first;
    }
}
