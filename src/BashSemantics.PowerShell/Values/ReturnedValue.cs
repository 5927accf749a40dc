using System.Collections;
using System.Collections.Specialized;
using System.Globalization;
using System.Security;
using BashSemantics.Engine.Hosting.Values;
using BashSemantics.Engine.Text;

namespace BashSemantics.Values;

/// <summary>
/// Gives a value that comes back from bash the type of the one that went, as far as it fits. The old object is never changed.
/// </summary>
internal static class ReturnedValue
{
    public static object? Like(object? old, VariableView variable) => variable.Value.Shape switch
    {
        ValueShape.Map => MapLike(old, variable),
        ValueShape.List => ListLike(old, variable),
        ValueShape.Text => ScalarLike(old, variable.Value.Text!, variable.HoldsIntegers),
        _ => null,
    };

    private static object MapLike(object? old, VariableView variable)
    {
        // The old keys come first and keep their types, so that an ordered dictionary keeps its order.
        Hashtable texts = ValueConverter.Fill(new Hashtable(StringComparer.Ordinal), variable.Value, text => text);
        List<DictionaryEntry> entries = [];
        foreach (DictionaryEntry entry in EntriesOf(old))
        {
            string key = ByteString.ToUnicode(ValueConverter.ToText("A key", entry.Key));
            if (texts[key] is string text)
            {
                entries.Add(new(entry.Key, ScalarLike(ValueConverter.Unwrap(entry.Value), text, variable.HoldsIntegers)));
                texts.Remove(key);
            }
        }

        foreach (string key in variable.Value.Keys.Select(ByteString.ToUnicode))
        {
            if (texts[key] is string text)
            {
                entries.Add(new(key, ValueConverter.ToObject(text, variable.HoldsIntegers)));
            }
        }

        if (old is PSObject && TryFill(new OrderedDictionary(StringComparer.OrdinalIgnoreCase), entries))
        {
            var custom = new PSObject();
            custom.TypeNames.Clear();
            ((PSObject)old).TypeNames.ToList().ForEach(custom.TypeNames.Add);
            entries.ForEach(entry => custom.Properties.Add(new PSNoteProperty((string)entry.Key, entry.Value)));
            return custom;
        }

        if (EmptyLike(old) is { } same && TryFill(same, entries))
        {
            return same;
        }

        IDictionary exact = old is OrderedDictionary ? new OrderedDictionary(StringComparer.Ordinal) : new Hashtable(StringComparer.Ordinal);
        entries.ForEach(entry => exact[LanguagePrimitives.ConvertTo<string>(entry.Key)] = entry.Value);
        return exact;
    }

    private static IEnumerable<DictionaryEntry> EntriesOf(object? old)
    {
        for (IDictionaryEnumerator? entries = (old as IDictionary)?.GetEnumerator(); entries?.MoveNext() == true;)
        {
            yield return entries.Entry;
        }

        foreach (PSPropertyInfo property in (old as PSObject)?.Properties ?? (IEnumerable<PSPropertyInfo>)[])
        {
            yield return new DictionaryEntry(property.Name, property.Value);
        }
    }

    /// <summary>An empty dictionary of the same type and comparer, where one can be made.</summary>
    private static IDictionary? EmptyLike(object? old)
    {
        switch (old)
        {
            case LiveDictionary:
                return null;
            case OrderedDictionary ordered:
                return new OrderedDictionary(IgnoresCase(ordered) ? StringComparer.OrdinalIgnoreCase : StringComparer.Ordinal);
            case IDictionary and ICloneable cloneable when cloneable.Clone() is IDictionary { IsReadOnly: false } copy:
                copy.Clear();
                return copy;
            case IDictionary when old.GetType().GetProperty("Comparer") is { } comparer:
                return old.GetType().GetConstructor([comparer.PropertyType])?.Invoke([comparer.GetValue(old)]) as IDictionary;
            default:
                return null;
        }
    }

    /// <summary>It keeps its comparer to itself, so a key has to be tried.</summary>
    private static bool IgnoresCase(OrderedDictionary dictionary)
    {
        const string Probe = "\0probe";
        if (dictionary.IsReadOnly)
        {
            return true;
        }

        dictionary[Probe] = null;
        bool ignoresCase = dictionary.Contains(Probe.ToUpperInvariant());
        dictionary.Remove(Probe);
        return ignoresCase;
    }

    /// <summary>False if two keys would be one, or an entry is not of the dictionary's types.</summary>
    private static bool TryFill(IDictionary dictionary, List<DictionaryEntry> entries)
    {
        Type[] types = dictionary.GetType().GenericTypeArguments is [_, _] given ? given : [typeof(object), typeof(object)];
        foreach (DictionaryEntry entry in entries)
        {
            if (!TryFit(entry.Key, types[0], out object? key) || !TryFit(entry.Value, types[1], out object? value) || dictionary.Contains(key!))
            {
                return false;
            }

            dictionary.Add(key!, value);
        }

        return true;
    }

    private static object ListLike(object? old, VariableView variable)
    {
        object?[] before = old is IEnumerable items and not (string or IDictionary)
            ? [.. items.Cast<object>().Select(ValueConverter.Unwrap)]
            : [];
        object? number = before.Length > 0 && Array.TrueForAll(before, IsNumber) ? before[0] : null;
        string[] texts = variable.Value.Elements;
        object[] elements = new object[texts.Length];
        for (int i = 0; i < texts.Length; i++)
        {
            // An element that bash has left alone is the same object again.
            bool isSame = i < before.Length && before[i] is not null && ValueConverter.ToText("An element", before[i]) == texts[i];
            elements[i] = isSame ? before[i]! : ScalarLike(number, texts[i], variable.HoldsIntegers);
        }

        Type? type = old is IEnumerable and not (string or IDictionary) ? old.GetType() : null;
        if (type is not null && type != typeof(object[]) && TryRebuild(type, elements) is { } same)
        {
            return same;
        }

        if (variable.HoldsIntegers || Array.TrueForAll(elements, element => element is string))
        {
            return ValueConverter.ToObject(variable)!;
        }

        return elements;
    }

    private static IList? TryRebuild(Type type, object[] elements)
    {
        Type elementType = type.GetElementType() ?? type.GenericTypeArguments.FirstOrDefault() ?? typeof(object);
        var fitted = Array.CreateInstance(elementType, elements.Length);
        for (int i = 0; i < elements.Length; i++)
        {
            if (!TryFit(elements[i], elementType, out object? element))
            {
                return null;
            }

            fitted.SetValue(element, i);
        }

        if (type.IsArray)
        {
            return fitted;
        }

        var list = type.GetConstructor(Type.EmptyTypes)?.Invoke(null) as IList;
        foreach (object? element in fitted)
        {
            list?.Add(element);
        }

        return list;
    }

    /// <summary>Converts only where nothing is lost: 2.5 is no <c>int</c>.</summary>
    private static bool TryFit(object? value, Type type, out object? fitted)
    {
        fitted = value;
        return type.IsInstanceOfType(value) || (LanguagePrimitives.TryConvertTo(value, type, CultureInfo.InvariantCulture, out fitted)
            && ValueConverter.ToText("A value", fitted) == ValueConverter.ToText("A value", value));
    }

    private static bool IsNumber(object? value) =>
        value is sbyte or byte or short or ushort or int or uint or long or ulong or float or double or decimal;

    private static object ScalarLike(object? old, string bytes, bool isInteger)
    {
        string text = ByteString.ToUnicode(bytes);
        if (IsNumber(old))
        {
            return NumberLike(old!, text);
        }

        if (isInteger)
        {
            return ValueConverter.ToObject(bytes, isInteger);
        }

        return old switch
        {
            bool when text is "true" or "false" => text == "true",
            not null when ValueConverter.IsScalar(old) && ValueConverter.ToText("A value", old) == bytes => old,
            SecureString => Secrets.Conceal(text),
            _ => text,
        };
    }

    private static object NumberLike(object old, string text)
    {
        const NumberStyles Real = NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;

        // As a number, 007 would lose its zeros.
        if (text.TrimStart('-') is ['0', >= '0' and <= '9', ..])
        {
            return text;
        }

        if (old is decimal && decimal.TryParse(text, Real, CultureInfo.InvariantCulture, out decimal exact))
        {
            return exact;
        }

        if (old is float or double || !Integers.IsDigits(text.TrimStart('-')))
        {
            return double.TryParse(text, Real, CultureInfo.InvariantCulture, out double real) && double.IsFinite(real) ? real : text;
        }

        if (!Integers.TryParse(text, out long whole))
        {
            return text;
        }

        return old is not long && whole == (int)whole ? (int)whole : (object)whole;
    }
}
