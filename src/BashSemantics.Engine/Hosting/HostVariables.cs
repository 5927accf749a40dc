using System.Buffers;
using BashSemantics.Engine.Execution;
using BashSemantics.Engine.Expansion;
using BashSemantics.Engine.State;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Hosting;

/// <summary>A string, an array, or neither for an unset variable.</summary>
internal readonly record struct ShellValue(string? Text, ShellArray? Array = null)
{
    public bool IsSet => Text is not null || Array is not null;

    public static ShellValue Of(Variable? variable) =>
        variable?.Array is { } array ? new ShellValue(null, array) : new ShellValue(variable?.Text);

    public bool HasSameContent(ShellValue other) => Array is null || other.Array is null
        ? this == other
        : Array.GetType() == other.Array.GetType() && Array.Keys().AsSpan().SequenceEqual(other.Array.Keys())
            && Array.Values().AsSpan().SequenceEqual(other.Array.Values());
}

/// <summary>Reads and writes variables for the host. Unlike the shell's own assignments, it evaluates nothing.</summary>
internal static class HostVariables
{
    private const int LongestChain = 8;

    /// <summary>What could make bash run or expand a subscript.</summary>
    private static SearchValues<char> Evaluated => field ??= SearchValues.Create("$`[]\\'\"<>\0");

    public static Name CheckName(string name) =>
        Identifiers.IsValid(name) ? Name.Of(name) : throw Invalid($"'{name}' is not a valid name for a bash variable.");

    /// <summary>What the name stands for after its namerefs; an element comes as a variable of its own.</summary>
    public static Variable? Read(Shell shell, Name name)
    {
        (name, string? key) = Follow(shell, name);
        Variable? variable = shell.Current(shell.Variables[name]);
        if (key is null || variable is null)
        {
            return variable?.Has(VariableFlags.NameRef) == true ? null : variable;
        }

        var element = Variable.Detached(name, variable.Array switch
        {
            AssociativeArray pairs => pairs[key],
            IndexedArray list => IndexOf(shell, list, key) is long index ? list[index] : null,
            _ => key == "0" ? variable.Text : null,
        });
        element.Flags = variable.Flags & VariableFlags.Integer;
        return element;
    }

    /// <summary>Assigns through namerefs and adds the attributes. An unset value unsets the variable.</summary>
    public static void Write(Shell shell, Name name, ShellValue value, VariableFlags added = VariableFlags.None)
    {
        (name, string? key) = Follow(shell, name);
        Variable? existing = CheckWritable(shell, name);
        value = key is null ? value : WithElement(shell, name, key, value);
        if (!value.IsSet)
        {
            Remove(shell, name);
            return;
        }

        VariableFlags flags = (existing?.Flags ?? VariableFlags.None) | added;
        value = Conform(shell, name, value, flags);
        Variable variable = shell.Open(new Target(name, existing));
        variable.Flags = (variable.Flags | added) & ~(VariableFlags.Array | VariableFlags.NameRef);
        if (value.Array is { } array)
        {
            variable.Set(array);
        }
        else
        {
            variable.Set(value.Text);
        }

        shell.Close(variable);
    }

    /// <summary>Adds attributes, and keeps the value.</summary>
    public static void Declare(Shell shell, Name name, VariableFlags added)
    {
        name = Follow(shell, name).Name;
        Variable? existing = shell.Variables[name];
        if (added.HasFlag(VariableFlags.Integer) && existing?.IsSet == true)
        {
            Write(shell, name, ShellValue.Of(existing), added);
        }

        shell.Variables.Bind(existing?.Scope ?? 0, name).Flags |= added;
    }

    public static void Point(Shell shell, Name name, string target, VariableFlags added)
    {
        int length = Identifiers.Length(target);
        bool isPlain = length > 0 && (length == target.Length
            || (target.AsSpan(length) is ['[', .. var key, ']'] && !key.IsEmpty && !key.ContainsAny(Evaluated)));
        if (!isPlain || target[..length] == name.Text)
        {
            throw Invalid(
                $"'{name}' cannot refer to '{target}': the target must be another variable, or one of its elements by a plain key.");
        }

        Variable variable = shell.Variables.Bind(CheckWritable(shell, name)?.Scope ?? 0, name);
        variable.Set(target);
        variable.Flags = (variable.Flags & VariableFlags.Watched) | VariableFlags.NameRef | added;
    }

    /// <summary>A nameref goes itself, as with <c>unset -n</c>.</summary>
    public static void Remove(Shell shell, Name name)
    {
        if (CheckWritable(shell, name) is { } variable)
        {
            shell.Variables.Remove(variable);
        }
    }

    /// <summary>Makes the name's binding in that scope a copy of another shell's, or removes it.</summary>
    public static void Adopt(Shell shell, int scope, Name name, Variable? model)
    {
        Variable variable = shell.Variables.Bind(scope, name);
        if (model is null)
        {
            shell.Variables.Remove(variable);
            return;
        }

        variable.CopyValueFrom(model);
        variable.Flags = model.Flags;
        VariableEffects.Apply(shell, name);
    }

    public static Variable? CheckWritable(Shell shell, Name name) =>
        shell.Variables[name] is var variable && variable?.Has(VariableFlags.ReadOnly) == true
            ? throw new HostException(HostError.ReadOnly, $"The bash variable '{name}' is readonly.")
            : variable;

    private static (Name Name, string? Key) Follow(Shell shell, Name name)
    {
        for (int links = 0; links < LongestChain; links++)
        {
            if (shell.Variables[name] is not { Text: { } target } link || !link.Has(VariableFlags.NameRef))
            {
                break;
            }

            int length = Identifiers.Length(target);
            name = Name.Of(target[..length]);
            if (target.AsSpan(length) is ['[', .. var key, ']'])
            {
                return (name, key.ToString());
            }
        }

        return (name, null);
    }

    private static long? IndexOf(Shell shell, IndexedArray list, string key) =>
        Integers.TryParse(shell.Value(key) ?? key, out long index) && (index < 0 ? index + list.End : index) is >= 0 and long place
            ? place : null;

    private static ShellValue WithElement(Shell shell, Name name, string key, ShellValue element)
    {
        ShellArray array = shell.Variables[name]?.Array?.Clone() ?? new IndexedArray { First = shell.Variables[name]?.Text };
        if (element.Array is not null)
        {
            throw Invalid($"An element of the bash variable '{name}' cannot hold an array.");
        }

        if (array is IndexedArray list)
        {
            list[IndexOf(shell, list, key) ?? throw Invalid($"'{key}' is not an index of the bash variable '{name}'.")] = element.Text;
        }
        else
        {
            ((AssociativeArray)array)[key] = element.Text;
        }

        return new ShellValue(null, array);
    }

    /// <summary>A copy of the value as a variable with these attributes holds it.</summary>
    private static ShellValue Conform(Shell shell, Name name, ShellValue value, VariableFlags flags)
    {
        ShellArray? array = value.Array?.Clone();
        if ((flags & (VariableFlags.Integer | VariableFlags.ChangesCase)) == 0)
        {
            return value with { Array = array };
        }

        var model = Variable.Detached(name, null);
        model.Flags = flags & VariableFlags.ChangesCase;
        switch (array)
        {
            case IndexedArray list:
                Array.ForEach(list.Indices(), index => list[index] = Convert(list[index]!));
                break;
            case AssociativeArray pairs:
                Array.ForEach(pairs.Keys(), key => pairs[key] = Convert(pairs[key]!));
                break;
            default:
                return new ShellValue(Convert(value.Text!));
        }

        return new ShellValue(null, array);

        string Convert(string text) => !flags.HasFlag(VariableFlags.Integer) ? shell.Convert(model, null, text).Text
            : Integers.TryParse(text, out long number) ? Integers.ToText(number)
            : throw Invalid($"The bash variable '{name}' holds integers, and '{text}' is not one.");
    }

    private static HostException Invalid(string message) => new(HostError.InvalidValue, message);
}
