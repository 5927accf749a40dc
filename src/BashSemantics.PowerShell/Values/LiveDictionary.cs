using System.Collections;
using BashSemantics.Engine.Hosting;
using BashSemantics.Engine.State;

namespace BashSemantics.Values;

/// <summary>An associative array's entries. Writes reach the session too, so <c>$v.Value['port'] = 80</c> does what it says.</summary>
internal sealed class LiveDictionary : Hashtable
{
    private readonly BashVariable? source;

    public LiveDictionary(BashVariable source, Variable variable)
        : base(StringComparer.Ordinal)
    {
        ValueConverter.Fill(
            this, (AssociativeArray)variable.Array!, text => ValueConverter.ToObject(text, variable.Has(VariableFlags.Integer)));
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
        source!.Change(_ => new ShellValue(null, new AssociativeArray()));
        base.Clear();
    }

    private static string ToKey(object key) => LanguagePrimitives.ConvertTo<string>(key);

    private void Store(object key, Func<string?> text) => source?.Change(current =>
    {
        AssociativeArray pairs = (current.Array as AssociativeArray)?.Copy() ?? new AssociativeArray();
        pairs[ValueConverter.ToKey(What, key)] = text();
        return new ShellValue(null, pairs);
    });
}
