using System.Collections;
using BashSemantics.Engine.Hosting.Values;

namespace BashSemantics.Values;

/// <summary>An associative array's entries. Writes reach the session too, so <c>$v.Value['port'] = 80</c> does what it says.</summary>
internal sealed class LiveDictionary : Hashtable
{
    private readonly BashVariable? source;

    public LiveDictionary(BashVariable source, VariableView variable)
        : base(StringComparer.Ordinal)
    {
        ValueConverter.Fill(this, variable.Value, text => ValueConverter.ToObject(text, variable.HoldsIntegers));
        this.source = source;
    }

    private string What => $"The bash variable '{source!.Name}'";

    public override object? this[object key]
    {
        get => base[ToKey(key)];
        set
        {
            Store(key, () => ValueConverter.ToText(What, value));
            base[ToKey(key)] = value;
        }
    }

    public override void Add(object key, object? value) =>
        this[key] = ContainsKey(key) ? throw new ArgumentException($"{What} already has the key '{key}'.") : value;

    public override bool ContainsKey(object key) => base.ContainsKey(ToKey(key));

    public override void Remove(object key)
    {
        Store(key, () => null);
        base.Remove(ToKey(key));
    }

    public override void Clear()
    {
        source!.Change(session => session.SetVariable(source.Name, ShellValue.Map([])));
        base.Clear();
    }

    private static string ToKey(object key) => LanguagePrimitives.ConvertTo<string>(key);

    private void Store(object key, Func<string?> text) => source?.Change(session =>
    {
        string? value = text();
        if (session.FindVariable(source.Name)?.Value.Shape != ValueShape.Map)
        {
            session.SetVariable(source.Name, ShellValue.Map([]));
        }

        session.SetElement(source.Name, ValueConverter.ToKey(What, key), value);
    });
}
