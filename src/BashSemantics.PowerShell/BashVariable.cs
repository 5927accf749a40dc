using System.Diagnostics.CodeAnalysis;
using BashSemantics.Engine.Expansion;
using BashSemantics.Engine.Hosting;
using BashSemantics.Engine.State;
using BashSemantics.Engine.Text;
using BashSemantics.Values;

namespace BashSemantics;

[SuppressMessage("Naming", "CA1720", Justification = "These are the kinds' names in bash's terms.")]
public enum BashVariableKind { String, Integer, Array, AssociativeArray, NameRef }

[Flags]
[SuppressMessage("Naming", "CA1720", Justification = "`declare -i` is called this.")]
public enum BashVariableAttributes
{
    None = 0,
    Integer = VariableFlags.Integer,
    ReadOnly = VariableFlags.ReadOnly,
    Trace = VariableFlags.Trace,
    Exported = VariableFlags.Exported,
    Capitalized = VariableFlags.Capitalized,
    Lowercase = VariableFlags.Lowercase,
    Uppercase = VariableFlags.Uppercase,
}

/// <summary>A name in a session. Every property looks at the session afresh.</summary>
public sealed class BashVariable
{
    private readonly Name name;

    internal BashVariable(BashSession session, Name name) => (Session, this.name) = (session, name);

    public string Name => name.Text;

    /// <summary>A dictionary writes through to the session; an array is a copy.</summary>
    public object? Value
    {
        get
        {
            using BashSession.Visit visit = Session.Enter(CancellationToken.None);
            Variable? variable = HostVariables.Read(visit.Shell, name);
            return variable?.Array is AssociativeArray ? new LiveDictionary(this, variable) : ValueConverter.ToObject(variable);
        }

        set => Change(_ => ValueConverter.ToShell(Name, value));
    }

    public BashVariableKind Kind => Look(variable => (variable?.Flags ?? VariableFlags.None) switch
    {
        var flags when flags.HasFlag(VariableFlags.NameRef) => BashVariableKind.NameRef,
        var flags when flags.HasFlag(VariableFlags.Associative) => BashVariableKind.AssociativeArray,
        var flags when flags.HasFlag(VariableFlags.Indexed) => BashVariableKind.Array,
        var flags when flags.HasFlag(VariableFlags.Integer) => BashVariableKind.Integer,
        _ => BashVariableKind.String,
    });

    public BashVariableAttributes Attributes =>
        Look(variable => (BashVariableAttributes)((variable?.Flags ?? 0) & VariableFlags.Declarable
            & ~(VariableFlags.Array | VariableFlags.NameRef)));

    /// <summary>What a nameref points to.</summary>
    public string? Target =>
        Look(variable => variable is { Text: { } text } && variable.Has(VariableFlags.NameRef) ? ByteString.ToUnicode(text) : null);

    /// <summary>The index of each element of an indexed array's <see cref="Value"/>.</summary>
    public long[]? Indices
    {
        get
        {
            using BashSession.Visit visit = Session.Enter(CancellationToken.None);
            return (HostVariables.Read(visit.Shell, name)?.Array as IndexedArray)?.Indices();
        }
    }

    public BashSession Session { get; }

    public override string ToString() => Name;

    /// <summary>The value, with no tie to the session.</summary>
    internal object? CopyValue()
    {
        using BashSession.Visit visit = Session.Enter(CancellationToken.None);
        return ValueConverter.ToObject(HostVariables.Read(visit.Shell, name));
    }

    internal void Change(Func<ShellValue, ShellValue> change)
    {
        try
        {
            Session.Edit(
                shell => HostVariables.Write(shell, name, change(ShellValue.Of(HostVariables.Read(shell, name)))), CancellationToken.None);
        }
        catch (HostException refusal)
        {
            throw Errors.From(refusal, Name).Exception;
        }
    }

    private T Look<T>(Func<Variable?, T> look)
    {
        using BashSession.Visit visit = Session.Enter(CancellationToken.None);
        return look(visit.Shell.Current(visit.Shell.Variables[name]));
    }
}
