namespace BashSemantics.Utilities.Framework;

/// <summary>Byte strings seen as characters, which are single bytes unless the locale is UTF-8.</summary>
internal static class Characters
{
    public static int Count(ReadOnlySpan<char> text, bool utf8) => utf8 ? ByteString.CountCharacters(text) : text.Length;

    /// <summary>How many bytes the first characters take; all of them if there are not that many.</summary>
    public static int Offset(ReadOnlySpan<char> text, long count, bool utf8)
    {
        int offset = (int)Math.Min(count, text.Length);
        if (utf8 && !ByteString.IsAscii(text[..offset]))
        {
            for (offset = 0; count > 0 && offset < text.Length; count--)
            {
                offset += ByteString.Width(text[offset..]);
            }
        }

        return offset;
    }

    public static string ChangeCase(string text, bool upper, bool utf8)
    {
        if (ByteString.IsAscii(text))
        {
            return upper ? text.ToUpperInvariant() : text.ToLowerInvariant();
        }

        var result = new StringBuilder(text.Length);
        for (int at = 0, width = 1; at < text.Length; at += width)
        {
            int c = utf8 || text[at] < 0x80 ? ByteString.Decode(text.AsSpan(at), out width) : ByteString.InvalidByteBase + text[at];
            ByteString.AppendCodePoint(result, upper ? CharacterClasses.ToUpper(c) : CharacterClasses.ToLower(c));
        }

        return result.ToString();
    }
}
