using BashSemantics.Engine.Hosting;
using BashSemantics.Engine.Hosting.Values;
using BashSemantics.Engine.Text;

namespace BashSemantics.Values;

/// <summary>A variable, or one of its elements. Both parts are byte strings, and the key is data: nothing in it is evaluated.</summary>
internal sealed record VariablePlace(string Name, string? Key)
{
    /// <summary>From <c>a</c> and a key, or from <c>a[1]</c>.</summary>
    public static VariablePlace Parse(string name, string? key)
    {
        if (key is null && TrySplit(name) is { } element)
        {
            return element;
        }

        return new VariablePlace(HostVariables.ValidName(ByteString.FromUnicode(name)), key is null ? null : ByteString.FromUnicode(key));
    }

    /// <summary>A subscript that looks as if bash should expand it is no element's name; <c>-Key</c> takes any text.</summary>
    public static VariablePlace? TrySplit(string text)
    {
        int length = Identifiers.Length(text);
        return length > 0 && text.AsSpan(length) is ['[', .. var key, ']'] && !key.IsEmpty && !key.ContainsAny('$', '`')
            ? new VariablePlace(text[..length], ByteString.FromUnicode(key.ToString()))
            : null;
    }

    public VariableView? Find(SessionAccess session) => Key is null ? session.FindVariable(Name) : session.FindElement(Name, Key);

    public void Write(SessionAccess session, object? value)
    {
        if (Key is null)
        {
            session.SetVariable(Name, ValueConverter.ToShell(Name, value));
        }
        else
        {
            session.SetElement(Name, Key, value is null ? null : ValueConverter.ToText($"The element '{this}'", value));
        }
    }

    public override string ToString() => Key is null ? Name : $"{Name}[{ByteString.ToUnicode(Key)}]";
}
