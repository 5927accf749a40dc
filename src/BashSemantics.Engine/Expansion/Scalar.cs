using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Expansion;

/// <summary>A value on its way from an expansion to its use. One that came from arithmetic has no text until someone asks.</summary>
internal readonly struct Scalar
{
    private readonly string? text;

    public Scalar(string text) => this.text = text;

    public Scalar(long number) => Number = number;

    public long Number { get; }

    public bool IsNumber => text is null;

    public string Text => text ?? Integers.ToText(Number);

    public static implicit operator Scalar(string text) => new(text);

    /// <summary>Succeeds only where the number's own text is the value's.</summary>
    public bool TryGetInteger(out long value)
    {
        value = Number;
        return text is null || Integers.TryParseCanonical(text, out value);
    }
}
