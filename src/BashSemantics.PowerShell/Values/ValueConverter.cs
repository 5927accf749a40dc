using System.Collections;
using System.Globalization;
using System.Net;
using System.Security;
using BashSemantics.Engine.Hosting;
using BashSemantics.Engine.Hosting.Values;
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
                List<(string, string)> pairs = [];
                for (IDictionaryEnumerator entries = dictionary.GetEnumerator(); entries.MoveNext();)
                {
                    pairs.Add((ToKey(what, entries.Key), ToText(what, entries.Value)));
                }

                return ShellValue.Map(pairs);
            case PSObject custom:
                return ShellValue.Map(custom.Properties.Select(property => (ToKey(what, property.Name), ToText(what, property.Value))));
            case var _ when LanguagePrimitives.GetEnumerable(value) is { } items:
                return ShellValue.List(items.Cast<object?>().Select(item => ToText(what, item)));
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
            SecureString secret => Secrets.Reveal(secret),
            PSCredential credential => credential.Password is { } password ? Secrets.Reveal(password) : "",
            NetworkCredential credential => Secrets.Reveal(credential.SecurePassword),
            var other when !IsScalar(other) => throw Nested(what),
            _ => (string)LanguagePrimitives.ConvertTo(value, typeof(string), CultureInfo.InvariantCulture),
        };
        return text.Contains('\0', StringComparison.Ordinal)
            ? throw Errors.Invalid($"{what} cannot hold a NUL character.")
            : ByteString.FromUnicode(text);
    }

    public static bool IsScalar(object value) =>
        value is not (IDictionary or PSObject or PSReference) && LanguagePrimitives.GetEnumerable(value) is null;

    public static object? ToObject(VariableView? variable)
    {
        bool isInteger = variable?.HoldsIntegers == true;
        switch (variable?.Value.Shape)
        {
            case ValueShape.Map:
                return Fill(new Hashtable(StringComparer.Ordinal), variable.Value, text => ToObject(text, isInteger));
            case ValueShape.List:
                string[] texts = variable.Value.Elements;
                return isInteger && Array.TrueForAll(texts, text => Integers.TryParse(text, out _))
                    ? Array.ConvertAll(texts, text => (long)ToObject(text, isInteger))
                    : Array.ConvertAll(texts, ByteString.ToUnicode);
            default:
                return variable?.Value.Text is { } text ? ToObject(text, isInteger) : null;
        }
    }

    /// <summary><c>x=text; declare -i x</c> leaves an integer variable with text in it.</summary>
    public static object ToObject(string text, bool isInteger) =>
        isInteger && Integers.TryParse(text, out long number) ? number : ByteString.ToUnicode(text);

    public static Hashtable Fill(Hashtable table, ShellValue map, Func<string, object> convert)
    {
        foreach ((string key, string text) in map.Keys.Zip(map.Elements))
        {
            table[ByteString.ToUnicode(key)] = convert(text);
        }

        return table;
    }

    public static string ToKey(string what, object? key) =>
        ToText(what, key) is { Length: > 0 } text ? text : throw Errors.Invalid($"{what} cannot have an empty key.");

    private static bool IsAutomationNull(object value) =>
        ReferenceEquals(value, System.Management.Automation.Internal.AutomationNull.Value);

    private static HostException Nested(string what) => Errors.Invalid($"{what} cannot hold a nested collection or object.");
}
