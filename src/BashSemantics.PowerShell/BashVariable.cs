using System.Diagnostics.CodeAnalysis;
using BashSemantics.Engine.Hosting;
using BashSemantics.Engine.Hosting.Values;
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
    Integer = VariableAttributes.Integer,
    ReadOnly = VariableAttributes.ReadOnly,
    Trace = VariableAttributes.Trace,
    Exported = VariableAttributes.Exported,
    Capitalized = VariableAttributes.Capitalized,
    Lowercase = VariableAttributes.Lowercase,
    Uppercase = VariableAttributes.Uppercase,
}

/// <summary>A name in a session. Every property looks at the session afresh.</summary>
public sealed class BashVariable
{
    private const VariableAttributes KindAttributes =
        VariableAttributes.Indexed | VariableAttributes.Associative | VariableAttributes.NameRef;

    private readonly VariablePlace place;

    internal BashVariable(BashSession session, string name, string? key = null)
    {
        Session = session;
        place = new VariablePlace(name, key);
    }

    /// <summary>For an element, with its key: <c>a[1]</c>.</summary>
    public string Name => place.ToString();

    /// <summary>Setting an element of an array or a dictionary sets it in the session too.</summary>
    public object? Value
    {
        get => Look(variable => variable?.Value.Shape switch
        {
            ValueShape.Map => new LiveDictionary(this, variable),
            ValueShape.List => Session.Arrays.HandOut(variable),
            _ => ValueConverter.ToObject(variable),
        });
        set => Change(session => place.Write(session, value));
    }

    public BashVariableKind Kind => Look(variable => (variable?.Attributes ?? VariableAttributes.None) switch
    {
        var flags when flags.HasFlag(VariableAttributes.NameRef) => BashVariableKind.NameRef,
        var flags when flags.HasFlag(VariableAttributes.Associative) => BashVariableKind.AssociativeArray,
        var flags when flags.HasFlag(VariableAttributes.Indexed) => BashVariableKind.Array,
        var flags when flags.HasFlag(VariableAttributes.Integer) => BashVariableKind.Integer,
        _ => BashVariableKind.String,
    });

    public BashVariableAttributes Attributes =>
        Look(variable => (BashVariableAttributes)((variable?.Attributes ?? VariableAttributes.None) & ~KindAttributes));

    /// <summary>What a nameref points to.</summary>
    public string? Target => Look(variable => variable?.Target is { } target ? ByteString.ToUnicode(target) : null);

    /// <summary>The index of each element of an indexed array's <see cref="Value"/>.</summary>
    public long[]? Indices => Look(variable => variable?.Value.Indices);

    public BashSession Session { get; }

    public override string ToString() => Name;

    /// <summary>The value, with no tie to the session.</summary>
    internal object? CopyValue() => Look(ValueConverter.ToObject);

    internal void Change(Action<SessionAccess> change) => Use(session =>
    {
        change(session);
        return true;
    });

    private T Look<T>(Func<VariableView?, T> look) => Use(session => look(place.Find(session)));

    private T Use<T>(Func<SessionAccess, T> use)
    {
        try
        {
            using SessionAccess session = Session.Open();
            return use(session);
        }
        catch (HostException refusal)
        {
            throw Errors.From(refusal, Name).Exception;
        }
    }
}
