using System.Buffers;
using BashSemantics.Engine.Execution;
using BashSemantics.Engine.Expansion;
using BashSemantics.Engine.State;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Hosting.Values;

/// <summary>Reads and writes variables for the host. Unlike the shell's own assignments, it evaluates nothing.</summary>
internal static class HostVariables
{
    private const int LongestChain = 8;

    /// <summary>What could make bash run or expand a subscript.</summary>
    private static SearchValues<char> Evaluated => field ??= SearchValues.Create("$`[]\\'\"<>\0");

    public static string ValidName(string name) =>
        Identifiers.IsValid(name) ? name : throw Invalid($"'{name}' is not a valid name for a bash variable.");

    public static Name CheckName(string name) => Name.Of(ValidName(name));

    /// <summary>What the name stands for after its namerefs; an element comes as a variable of its own.</summary>
    public static Variable? Read(Shell shell, Name name)
    {
        (name, string? key) = Follow(shell, name);
        if (key is not null)
        {
            return ReadElement(shell, name, key);
        }

        Variable? variable = shell.Current(shell.Variables[name]);
        return variable?.Has(VariableFlags.NameRef) == true ? null : variable;
    }

    public static Variable? ReadElement(Shell shell, Name name, string key)
    {
        if (shell.Current(shell.Variables[Follow(shell, name).Name]) is not { } variable)
        {
            return null;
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
        if (key is not null)
        {
            value = WithElement(shell, name, key, value);
        }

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

    public static void WriteElement(Shell shell, Name name, string key, string? value)
    {
        name = Follow(shell, name).Name;
        Write(shell, name, WithElement(shell, name, key, new ShellValue(value)));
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

    public static void Undeclare(Shell shell, Name name, VariableFlags removed)
    {
        name = Follow(shell, name).Name;

        // As in bash, a readonly variable may stop being exported, and nothing else.
        Variable? existing = removed == VariableFlags.Exported ? shell.Variables[name] : CheckWritable(shell, name);
        if (existing?.Has(removed) == true)
        {
            shell.Variables.Own(existing).Flags &= ~removed;
        }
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

    /// <summary>The key may be a number or the name of a variable that holds one. A negative one counts from the end.</summary>
    private static long? IndexOf(Shell shell, IndexedArray list, string key)
    {
        if (!Integers.TryParse(shell.Value(key) ?? key, out long index))
        {
            return null;
        }

        long place = index < 0 ? index + list.End : index;
        return place >= 0 ? place : null;
    }

    private static ShellValue WithElement(Shell shell, Name name, string key, ShellValue element)
    {
        ShellArray array = shell.Variables[name]?.Array?.Clone() ?? NewArray(shell, shell.Variables[name], key);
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
            ((AssociativeArray)array)[key.Length > 0 ? key : throw Invalid($"The bash variable '{name}' cannot have an empty key.")] =
                element.Text;
        }

        return ShellValue.Of(array);
    }

    /// <summary>A key that is no index makes a new variable an associative array.</summary>
    private static ShellArray NewArray(Shell shell, Variable? variable, string key)
    {
        bool isMap = variable?.Has(VariableFlags.Associative) ?? IndexOf(shell, new IndexedArray(), key) is null;
        ShellArray array = isMap ? new AssociativeArray() : new IndexedArray();
        array.First = variable?.Text;
        return array;
    }

    /// <summary>A copy of the value as a variable with these attributes holds it.</summary>
    private static ShellValue Conform(Shell shell, Name name, ShellValue value, VariableFlags flags)
    {
        ShellArray? array = value.Array?.Clone();
        if ((flags & (VariableFlags.Integer | VariableFlags.ChangesCase)) == 0)
        {
            return array is null ? value : ShellValue.Of(array);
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

        return ShellValue.Of(array);

        string Convert(string text)
        {
            if (!flags.HasFlag(VariableFlags.Integer))
            {
                return shell.Convert(model, null, text).Text;
            }

            return Integers.TryParse(text, out long number)
                ? Integers.ToText(number)
                : throw Invalid($"The bash variable '{name}' holds integers, and '{text}' is not one.");
        }
    }

    private static HostException Invalid(string message) => new(HostError.InvalidValue, message);
}
