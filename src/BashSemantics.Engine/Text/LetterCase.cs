using System.Text;

namespace BashSemantics.Engine.Text;

internal enum CaseChange { Upper, Lower, Toggle }

internal static class LetterCase
{
    /// <summary>Changes the first character or all of them, where <paramref name="filter"/> is null or accepts the character.</summary>
    public static string Change(string text, CaseChange change, bool all, bool bytes, Predicate<string>? filter = null)
    {
        if (all && filter is null && change != CaseChange.Toggle && ByteString.IsAscii(text))
        {
            return change == CaseChange.Upper ? text.ToUpperInvariant() : text.ToLowerInvariant();
        }

        var changed = new StringBuilder(text.Length);
        int position = 0;
        while (position < text.Length && (all || position == 0))
        {
            int width = 1;
            int codePoint = bytes ? text[position] : ByteString.Decode(text.AsSpan(position), out width);
            if ((bytes && codePoint > 0x7F) || !Rune.IsValid(codePoint) || filter?.Invoke(text.Substring(position, width)) == false)
            {
                changed.Append(text, position, width);
            }
            else
            {
                var letter = new Rune(codePoint);
                bool toUpper = change == CaseChange.Upper || (change == CaseChange.Toggle && Rune.IsLower(letter));
                ByteString.AppendCodePoint(changed, (toUpper ? Rune.ToUpperInvariant(letter) : Rune.ToLowerInvariant(letter)).Value);
            }

            position += width;
        }

        return changed.Append(text.AsSpan(position)).ToString();
    }
}
