using System.Collections;
using System.Globalization;
using BashSemantics.Engine.Hosting;
using BashSemantics.Engine.State;
using BashSemantics.Engine.Text;

namespace BashSemantics.Values;

/// <summary>Converts between PowerShell's values and bash's.</summary>
internal static class ValueConverter
{
    public static object? Unwrap(object? value) => value switch
    {
        PSObject { BaseObject: PSCustomObject } => IsAutomationNull(value) ? null : value,
        PSObject wrapper => wrapper.BaseObject,
        _ => value,
    };

    /// <param name="name">The variable that an error should name.</param>
    public static ShellValue ToShell(string name, object? value)
    {
        string what = $"The bash variable '{name}'";
        switch (Unwrap(value))
        {
            case null:
                return default;
            case PSReference reference:
                return ToShell(name, Unwrap(reference.Value) is PSReference ? throw Nested(what) : reference.Value);
            case IDictionary dictionary:
                var pairs = new AssociativeArray();
                for (IDictionaryEnumerator entries = dictionary.GetEnumerator(); entries.MoveNext();)
                {
                    pairs[ToKey(what, entries.Key)] = ToText(what, entries.Value);
                }

                return new ShellValue(null, pairs);
            case PSObject custom:
                var properties = new AssociativeArray();
                foreach (PSPropertyInfo property in custom.Properties)
                {
                    properties[ToKey(what, property.Name)] = ToText(what, property.Value);
                }

                return new ShellValue(null, properties);
            case var _ when LanguagePrimitives.GetEnumerable(value) is { } items:
                var list = new IndexedArray();
                foreach (object? item in items)
                {
                    list.Add(ToText(what, item));
                }

                return new ShellValue(null, list);
            default:
                return new ShellValue(ToText(what, value));
        }
    }

    /// <summary>One value as a byte string. A number keeps the form in which it was typed, such as <c>007</c>.</summary>
    /// <param name="what">The subject of an error's sentence.</param>
    public static string ToText(string what, object? value)
    {
        string text = Unwrap(value) switch
        {
            null => "",
            string plain => plain,
            bool truth => truth ? "true" : "false",
            SwitchParameter flag => flag ? "true" : "false",
            FileSystemInfo file => file.FullName,
            DateTime date => date.ToString("yyyy-MM-ddTHH:mm:ss.FFFFFFFK", CultureInfo.InvariantCulture),
            DateTimeOffset date => date.ToString("yyyy-MM-ddTHH:mm:ss.FFFFFFFK", CultureInfo.InvariantCulture),
            DateOnly date => date.ToString("o", CultureInfo.InvariantCulture),
            IDictionary or PSObject or PSReference => throw Nested(what),
            _ when LanguagePrimitives.GetEnumerable(value) is not null => throw Nested(what),
            _ => (string)LanguagePrimitives.ConvertTo(value, typeof(string), CultureInfo.InvariantCulture),
        };
        return text.Contains('\0', StringComparison.Ordinal)
            ? throw Errors.Invalid($"{what} cannot hold a NUL character.")
            : ByteString.FromUnicode(text);
    }

    public static object? ToObject(Variable? variable)
    {
        bool isInteger = variable?.Has(VariableFlags.Integer) == true;
        switch (variable?.Array)
        {
            case AssociativeArray pairs:
                return Fill(new Hashtable(StringComparer.Ordinal), pairs, text => ToObject(text, isInteger));
            case IndexedArray list:
                string[] texts = [.. list.Values()];
                return isInteger && Array.TrueForAll(texts, text => Integers.TryParse(text, out _))
                    ? Array.ConvertAll(texts, text => (long)ToObject(text, isInteger))
                    : Array.ConvertAll(texts, ByteString.ToUnicode);
            default:
                return variable?.Text is { } text ? ToObject(text, isInteger) : null;
        }
    }

    /// <summary><c>x=text; declare -i x</c> leaves an integer variable with text in it.</summary>
    public static object ToObject(string text, bool isInteger) =>
        isInteger && Integers.TryParse(text, out long number) ? number : ByteString.ToUnicode(text);

    public static Hashtable Fill(Hashtable table, AssociativeArray pairs, Func<string, object> convert)
    {
        foreach (string key in pairs.Keys())
        {
            table[ByteString.ToUnicode(key)] = convert(pairs[key]!);
        }

        return table;
    }

    public static string ToKey(string what, object? key) =>
        ToText(what, key) is { Length: > 0 } text ? text : throw Errors.Invalid($"{what} cannot have an empty key.");

    private static bool IsAutomationNull(object value) =>
        ReferenceEquals(value, System.Management.Automation.Internal.AutomationNull.Value);

    private static HostException Nested(string what) => Errors.Invalid($"{what} cannot hold a nested collection or object.");
}
