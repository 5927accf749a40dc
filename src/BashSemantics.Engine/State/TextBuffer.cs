using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.State;

/// <summary>A new text in terms of an old one: the part that stays, and what follows it.</summary>
internal readonly record struct TextEdit(int Start, int Length, string Suffix = "")
{
    public string ApplyTo(ReadOnlySpan<char> text) => string.Concat(text.Slice(Start, Length), Suffix);
}

/// <summary>
/// A long value that a script is building or eating, where each step must not copy the whole. No character is ever written twice, so
/// a <see cref="Text"/> that was read earlier stays as it was.
/// </summary>
internal sealed class TextBuffer(string text)
{
    /// <summary>Below this, copying a string costs less.</summary>
    public const int Shortest = 256;

    private char[] storage = [];

    /// <summary>Where the text ends in the storage; or the storage's own end, if the text may not grow there.</summary>
    private int used;
    private bool? isAscii;

    public ReadOnlyMemory<char> Text { get; private set; } = text.AsMemory();

    /// <summary>It may stay false after the other characters have gone.</summary>
    public bool IsAscii => isAscii ??= ByteString.IsAscii(Text.Span);

    public void Apply(in TextEdit edit)
    {
        if (edit.Start + edit.Length < Text.Length)
        {
            used = storage.Length;
        }

        Text = Text.Slice(edit.Start, edit.Length);
        if (edit.Suffix.Length > 0)
        {
            Append(edit.Suffix);
        }
    }

    private void Append(string suffix)
    {
        int length = Text.Length + suffix.Length;
        if (suffix.Length > storage.Length - used)
        {
            storage = GC.AllocateUninitializedArray<char>((int)Math.Min(Array.MaxLength, length * 3L / 2));
            Text.CopyTo(storage);
            used = Text.Length;
        }

        suffix.CopyTo(storage.AsSpan(used));
        used += suffix.Length;
        Text = storage.AsMemory(used - length, length);
        if (isAscii == true)
        {
            isAscii = ByteString.IsAscii(suffix);
        }
    }
}
