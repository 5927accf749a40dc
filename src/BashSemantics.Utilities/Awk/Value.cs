using System.Runtime.CompilerServices;

namespace BashSemantics.Utilities.Awk;

/// <summary>A number, a string, or text from outside, which counts as a number if it looks like one.</summary>
internal readonly struct Value
{
    // With text, `number` tells which kind of text it is. That keeps a value in two registers.
    private const double IsString = 0, IsInput = -1, IsUnset = -2, IsRegex = -3;

    /// <summary>Null, a string, or a <see cref="GrowingText"/> of which <see cref="number"/> characters are this value's.</summary>
    private readonly object? text;
    private readonly double number;

    private Value(object? text, double number)
    {
        this.text = text;
        this.number = number;
    }

    public static Value Unset => new("", IsUnset);

    /// <summary>Null for a number, whose text depends on a format.</summary>
    public string? Text => text is GrowingText growing ? growing.Prefix((int)number) : Unsafe.As<string?>(text);

    /// <summary>In bytes; 0 for a number.</summary>
    public int TextLength => text is GrowingText ? (int)number : Text?.Length ?? 0;

    public double Number => text is null ? number : FloatText.ParsePrefix(Text, out _);

    public bool IsTrue => IsNumeric(out double value) ? value != 0 : TextLength > 0;

    public bool IsUnassigned => text is not null && number == IsUnset;

    public bool IsPattern => text is not null && number == IsRegex;

    /// <summary>What <c>typeof</c> says.</summary>
    public string TypeName => this switch
    {
        { text: null } => "number",
        { IsUnassigned: true } => "unassigned",
        { IsPattern: true } => "regexp",
        _ => IsNumeric(out _) ? "strnum" : "string",
    };

    public static implicit operator Value(double number) => new(null, number);

    public static implicit operator Value(string text) => new(text, IsString);

    public static Value FromInput(string text) => new(text, IsInput);

    public static Value FromPattern(string text) => new(text, IsRegex);

    /// <summary>This text with more after it. Adding to the result again copies only what is added.</summary>
    public Value Append(string more)
    {
        GrowingText growing = text is GrowingText own && own.Length == number ? own : new GrowingText(Text!);
        growing.Append(more);
        return new Value(growing, growing.Length);
    }

    public bool IsNumeric(out double value)
    {
        if (text is null || number != IsInput)
        {
            value = text is null ? number : 0;
            return text is null || number == IsUnset;
        }

        string input = Unsafe.As<string>(text);
        value = FloatText.ParsePrefix(input, out int length);
        return length > 0 && (length == input.Length || input.AsSpan(length).TrimStart(" \t\n\r\f\v").IsEmpty);
    }

    /// <summary>Text that is only added to, so that every value made from it stays as it was.</summary>
    private sealed class GrowingText(string start)
    {
        private readonly StringBuilder builder = new(start);
        private string lastPrefix = start;

        public int Length => builder.Length;

        public void Append(string more)
        {
            if (more.Length > (1 << 30) - builder.Length)
            {
                throw new LimitException("memory exhausted");
            }

            builder.Append(more);
        }

        public string Prefix(int length) => lastPrefix.Length == length ? lastPrefix : lastPrefix = builder.ToString(0, length);
    }
}
