using System.Runtime.CompilerServices;
using BashSemantics.Engine.State;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Expansion;

/// <summary>What an expansion names, before any operator applies.</summary>
internal abstract class Parameter
{
    /// <summary>The name, if the parameter is a whole variable.</summary>
    public Name? Variable { get; protected init; }

    public virtual bool MayBeList => false;

    /// <summary>The variable, for a parameter that is one or is part of one.</summary>
    public virtual VariableReference? Reference => null;

    public static Parameter For(string name, Subscript? subscript, bool braced) => name[0] switch
    {
        '@' or '*' => new AllArguments(joins: name == "*"),
        >= '0' and <= '9' => new PositionalParameter(Integers.TryParse(name, out long position) ? position : long.MaxValue, braced),
        '#' or '?' or '-' or '$' or '!' => new SpecialParameter(name[0], braced),
        _ when subscript is null => new VariableParameter(Name.Of(name)),
        _ => subscript.IsAll ? new AllElements(Name.Of(name), subscript) : new ElementParameter(Name.Of(name), subscript),
    };

    /// <summary>The parameter that this one stands for just now.</summary>
    public virtual Parameter Resolve(ExpansionContext context) => this;

    public abstract ParameterValue Read(ExpansionContext context);

    /// <summary>As <see cref="Read"/>, under the rule of <c>set -u</c>.</summary>
    /// <param name="written">The parameter that an error names, if this is only what it resolved to.</param>
    public ParameterValue Require(ExpansionContext context, Parameter? written = null)
    {
        ParameterValue value = Read(context);
        return value.Text is null && !value.IsList && context.Is(SetOptions.NoUnset)
            ? throw context.Fatal($"{written ?? this}: unbound variable")
            : value;
    }
}

/// <summary>A parameter that is never a list.</summary>
internal abstract class ScalarParameter : Parameter
{
    /// <summary>Null if it is unset.</summary>
    public abstract string? ReadText(ExpansionContext context);

    public sealed override ParameterValue Read(ExpansionContext context) => new(ReadText(context));

    /// <summary>As <see cref="ReadText"/>, under the rule of <c>set -u</c>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public string? RequireText(ExpansionContext context) => ReadText(context) ?? Unset(context);

    [MethodImpl(MethodImplOptions.NoInlining)]
    private string? Unset(ExpansionContext context) =>
        context.Is(SetOptions.NoUnset) ? throw context.Fatal($"{this}: unbound variable") : null;
}

internal sealed class VariableParameter : ScalarParameter
{
    private readonly Name name;

    public VariableParameter(Name name) => Variable = this.name = name;

    public override VariableReference? Reference => new(name);

    public override string? ReadText(ExpansionContext context) => context.Find(name)?.Text;

    public override string ToString() => name.Text;
}

internal sealed class ElementParameter(Name name, Subscript subscript) : ScalarParameter
{
    public override VariableReference? Reference => new(name, subscript);

    public override string? ReadText(ExpansionContext context) => context.ReadElement(name, context.Find(name), subscript);

    public override string ToString() => $"{name}[{subscript.Text}]";
}

internal sealed class AllElements(Name name, Subscript subscript) : Parameter
{
    public override bool MayBeList => true;

    public override VariableReference? Reference => new(name, subscript);

    public bool Joins { get; } = subscript.Text == "*";

    public Variable? Find(ExpansionContext context) => context.Find(name);

    public override ParameterValue Read(ExpansionContext context) => new(null, VariableLookup.ValuesOf(Find(context)), Joins);

    public override string ToString() => $"{name}[{subscript.Text}]";
}

internal sealed class PositionalParameter(long position, bool braced) : ScalarParameter
{
    public override string? ReadText(ExpansionContext context)
    {
        if (position == 0)
        {
            return context.ScriptName;
        }

        return position <= context.Arguments.Count ? context.Arguments[(int)position - 1] : null;
    }

    public override string ToString() => braced ? $"{position}" : $"${position}";
}

internal sealed class AllArguments(bool joins) : Parameter
{
    public override bool MayBeList => true;

    public override ParameterValue Read(ExpansionContext context) => new(null, context.Arguments.Words, joins);

    public override string ToString() => joins ? "*" : "@";
}

internal sealed class SpecialParameter(char symbol, bool braced) : ScalarParameter
{
    public override string? ReadText(ExpansionContext context) => symbol switch
    {
        '#' => Integers.ToText(context.Arguments.Count),
        '?' => Integers.ToText(context.Status),
        '$' => Integers.ToText(context.MainProcess.Id),
        '!' => context.LastBackground is { } process ? Integers.ToText(process.Id) : null,
        _ => OptionLetters(context),
    };

    public override string ToString() => braced ? $"{symbol}" : $"${symbol}";

    private static string OptionLetters(ShellState shell)
    {
        string letters = "", invocation = shell.InvocationLetters;
        foreach (char letter in "abefhikmnprtuvxBCEHPTcs")
        {
            if (shell.Is(OptionNames.ForLetter(letter)) || invocation.Contains(letter, StringComparison.Ordinal))
            {
                letters += letter;
            }
        }

        return letters;
    }
}

/// <summary><c>${!name}</c></summary>
internal sealed class IndirectParameter(Parameter pointer) : Parameter
{
    public override bool MayBeList => true;

    public override Parameter Resolve(ExpansionContext context)
    {
        if (pointer is VariableParameter { Reference.Name: var pointerName }
            && context.Variables[pointerName] is { } variable && variable.Has(VariableFlags.NameRef))
        {
            Target target = context.Resolve(variable.Name, variable, warns: false);
            return target.IsUnsetNameRef || target.NameRef is null
                ? throw context.Abort($"{pointer}: invalid indirect expansion")
                : new FixedParameter(target.NameRef!.Text);
        }

        if (pointer.Reference is { } reference && context.Find(reference.Name)?.Has(VariableFlags.Element) != false)
        {
            throw context.Abort($"{pointer}: invalid indirect expansion");
        }

        ParameterValue value = pointer.Read(context);
        if (!value.IsSet)
        {
            return new FixedParameter(null);
        }

        string name = value.Join(context);
        if (Integers.IsDigits(name) || (name.Length == 1 && Syntax.ParameterParser.IsSpecial(name[0])))
        {
            return For(name, null, braced: true);
        }

        return VariableReference.TryParse(context, name, out VariableReference named, KeyForm.Quoted)
            ? For(named.Name.Text, named.Subscript, braced: true)
            : throw context.Abort($"{name}: invalid variable name");
    }

    public override ParameterValue Read(ExpansionContext context) => Resolve(context).Read(context);

    public override string ToString() => $"!{pointer}";
}

/// <summary>What <c>${!name}</c> gives where it leads to no parameter: a nameref's target, or nothing.</summary>
internal sealed class FixedParameter(string? value) : Parameter
{
    public override ParameterValue Read(ExpansionContext context) => new(value);
}

/// <summary><c>${!name[@]}</c></summary>
internal sealed class ArrayKeys(AllElements array, bool quoted) : Parameter
{
    public override bool MayBeList => true;

    public override ParameterValue Read(ExpansionContext context)
    {
        string[] keys = array.Find(context) is { IsSet: true } variable && !variable.Has(VariableFlags.Element)
            ? variable.Array?.Keys() ?? ["0"]
            : [];
        return ParameterValue.Listing(context, keys, array.Joins, emptySeparator: quoted ? "" : " ");
    }
}

/// <summary><c>${!prefix@}</c></summary>
internal sealed class VariableNames(string prefix, bool joins) : Parameter
{
    public override bool MayBeList => true;

    public override ParameterValue Read(ExpansionContext context)
    {
        List<string> names = context.Variables.Sorted()
            .FindAll(variable => variable.Name.Text.StartsWith(prefix, StringComparison.Ordinal) && context.Current(variable)!.IsSet)
            .ConvertAll(variable => variable.Name.Text);
        return ParameterValue.Listing(context, names.ToArray(), joins, emptySeparator: "");
    }
}
