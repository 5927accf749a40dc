using System.Collections;
using System.Globalization;
using BashSemantics.Engine.Execution;
using BashSemantics.Engine.Hosting;
using BashSemantics.Engine.State;
using BashSemantics.Engine.Text;

namespace BashSemantics.Values;

/// <summary>A <c>[ref]</c> and the bash variable that holds its value during a call.</summary>
internal sealed class ReferenceBinding(PSReference reference, string name, string shownName)
{
    public Binding Binding { get; } = new(name, ValueConverter.ToShell(shownName, reference.Value));

    /// <summary>Returns the assignment to make once the call is released, or null if the script left the value alone.</summary>
    public Action? Collect(Shell shell)
    {
        Variable? variable = HostVariables.Read(shell, Name.Of(name));
        if (ShellValue.Of(variable).HasSameContent(Binding.Value))
        {
            return null;
        }

        object? value = Convert(variable, ValueConverter.Unwrap(reference.Value));
        return () => reference.Value = value;
    }

    /// <summary>Each new text takes the type of what it replaces, if it reads as one.</summary>
    private static object? Convert(Variable? variable, object? old)
    {
        if (variable?.Has(VariableFlags.Integer) == true && !(variable.Array is null && IsNumber(old)))
        {
            return ValueConverter.ToObject(variable);
        }

        switch (variable?.Array)
        {
            case AssociativeArray pairs:
                Hashtable table = ValueConverter.Fill(new Hashtable(StringComparer.Ordinal), pairs, ByteString.ToUnicode);
                for (IDictionaryEnumerator? entries = (old as IDictionary)?.GetEnumerator(); entries?.MoveNext() == true;)
                {
                    if (LanguagePrimitives.ConvertTo<string>(entries.Key) is var key && table[key] is string text)
                    {
                        table[key] = Like(ValueConverter.Unwrap(entries.Value), text);
                    }
                }

                return table;
            case IndexedArray:
                var texts = (string[])ValueConverter.ToObject(variable)!;
                object?[] before = old is IEnumerable items and not (string or IDictionary)
                    ? [.. items.Cast<object>().Select(ValueConverter.Unwrap)]
                    : [];
                return before.Length > 0 && Array.TrueForAll(before, IsNumber)
                    ? Array.ConvertAll(texts, text => Like(before[0], text))
                    : texts;
            default:
                return variable?.Text is { } scalar ? Like(old, ByteString.ToUnicode(scalar)) : null;
        }
    }

    private static bool IsNumber(object? value) =>
        value is sbyte or byte or short or ushort or int or uint or long or ulong or float or double or decimal;

    private static object Like(object? old, string text)
    {
        const NumberStyles Real = NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;
        if (old is bool && text is "true" or "false")
        {
            return text == "true";
        }

        // As a number, 007 would lose its zeros.
        if (!IsNumber(old) || text.TrimStart('-') is ['0', >= '0' and <= '9', ..])
        {
            return text;
        }

        if (old is decimal && decimal.TryParse(text, Real, CultureInfo.InvariantCulture, out decimal exact))
        {
            return exact;
        }

        if (old is not (float or double) && Integers.IsDigits(text.TrimStart('-')))
        {
            return !Integers.TryParse(text, out long whole) ? text : old is not long && whole == (int)whole ? (int)whole : (object)whole;
        }

        return double.TryParse(text, Real, CultureInfo.InvariantCulture, out double real) && double.IsFinite(real) ? real : text;
    }
}
