namespace BashSemantics.Utilities.Awk;

/// <summary>Finds characters by number. It remembers the last long text, so that a loop over one is not quadratic.</summary>
internal sealed class CharacterIndex(bool utf8)
{
    private const int LongText = 128;

    private string known = "";

    /// <summary>Where each character of <see cref="known"/> starts, and then its end. Null if all are one byte.</summary>
    private List<int>? starts;

    public int Count(string text) => text.Length < LongText ? Characters.Count(text, utf8) : (StartsOf(text)?.Count - 1) ?? text.Length;

    /// <summary>The offset after so many characters, or the end.</summary>
    public int Offset(string text, long count)
    {
        // The start of a text is quicker to walk than all of it is to index.
        if (text.Length < LongText || (count < LongText && !ReferenceEquals(text, known)))
        {
            return Characters.Offset(text, count, utf8);
        }

        return StartsOf(text) is { } all ? all[(int)Math.Min(count, all.Count - 1)] : (int)Math.Min(count, text.Length);
    }

    private List<int>? StartsOf(string text)
    {
        if (!ReferenceEquals(text, known))
        {
            known = text;
            starts = utf8 && !ByteString.IsAscii(text) ? [0] : null;
            while (starts is [.., int last] && last < text.Length)
            {
                starts.Add(last + ByteString.Width(text.AsSpan(last)));
            }
        }

        return starts;
    }
}
