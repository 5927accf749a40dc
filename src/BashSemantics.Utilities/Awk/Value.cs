namespace BashSemantics.Utilities.Awk;

/// <summary>A number, a string, or text from outside, which counts as a number if it looks like one.</summary>
internal readonly struct Value
{
    // With text, `number` tells which kind of text it is. That keeps a value in two registers.
    private const double IsString = 0, IsInput = 1, IsUnset = 2;

    private readonly string? text;
    private readonly double number;

    private Value(string? text, double number)
    {
        this.text = text;
        this.number = number;
    }

    public static Value Unset => new("", IsUnset);

    /// <summary>Null for a number, whose text depends on a format.</summary>
    public string? Text => text;

    public double Number => text is null ? number : FloatText.ParsePrefix(text, out _);

    public bool IsTrue => IsNumeric(out double value) ? value != 0 : text!.Length > 0;

    public static implicit operator Value(double number) => new(null, number);

    public static implicit operator Value(string text) => new(text, IsString);

    public static Value FromInput(string text) => new(text, IsInput);

    public bool IsNumeric(out double value)
    {
        if (text is null || number != IsInput)
        {
            value = text is null ? number : 0;
            return text is null || number == IsUnset;
        }

        value = FloatText.ParsePrefix(text, out int length);
        return length > 0 && (length == text.Length || text.AsSpan(length).TrimStart(" \t\n\r\f\v").IsEmpty);
    }
}
