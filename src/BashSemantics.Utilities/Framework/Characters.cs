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

    public static string ExpandTabs(string line, int tabSize)
    {
        if (!line.Contains('\t'))
        {
            return line;
        }

        var result = new StringBuilder();
        foreach (char c in line)
        {
            result.Append(c == '\t' ? ' ' : c, c == '\t' ? tabSize - (result.Length % tabSize) : 1);
        }

        return result.ToString();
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

    /// <summary>How many columns of a terminal the text takes.</summary>
    public static int Columns(ReadOnlySpan<char> text, bool utf8)
    {
        if (!utf8 || ByteString.IsAscii(text))
        {
            return text.Length;
        }

        int columns = 0;
        for (int at = 0, width; at < text.Length; at += width)
        {
            columns += Columns(ByteString.Decode(text[at..], out width));
        }

        return columns;
    }

    public static int Columns(int c) => c switch
    {
        < 0x300 => 1,
        _ when CharUnicodeInfo.GetUnicodeCategory(c) is UnicodeCategory.NonSpacingMark or UnicodeCategory.EnclosingMark
            or UnicodeCategory.Format => 0,
        (>= 0x1100 and <= 0x115F) or (>= 0x2E80 and <= 0xA4CF) or (>= 0xAC00 and <= 0xD7A3) or (>= 0xF900 and <= 0xFAFF) => 2,
        (>= 0xFE30 and <= 0xFE6F) or (>= 0xFF00 and <= 0xFF60) or (>= 0x1F300 and <= 0x1FAFF) or (>= 0x20000 and <= 0x3FFFD) => 2,
        _ => 1,
    };
}
