using System.Runtime.CompilerServices;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Expansion;

/// <summary>One value of <c>IFS</c>, as a table.</summary>
internal sealed class FieldSeparators
{
    private const string DefaultText = " \t\n";
    private const byte Whitespace = 1, Delimiter = 2, StartsWideDelimiter = 4, Wildcard = 8;

    /// <summary>Longer values take the general path, which checks the limit on words.</summary>
    private const int LongestQuickSplit = 1 << 20;
    private static readonly CharacterSet NumberCharacters = new("-0123456789");
    private readonly byte[] kinds = new byte[256];
    private readonly string text;
    private readonly bool bytes, isAscii;

    public FieldSeparators(string? ifs, bool bytes)
    {
        text = ifs ?? DefaultText;
        this.bytes = bytes;
        isAscii = ByteString.IsAscii(text);
        LeaveNumbersWhole = !NumberCharacters.IsIn(text);
        First = text.Length == 0 ? "" : text[..(bytes ? 1 : ByteString.Width(text))];
        for (int i = 0, width; i < text.Length; i += width)
        {
            width = bytes ? 1 : ByteString.Width(text.AsSpan(i));
            kinds[(byte)text[i]] |= text[i] switch
            {
                _ when width > 1 => StartsWideDelimiter,
                ' ' or (>= '\t' and <= '\r') => Whitespace,
                _ => Delimiter,
            };
        }

        foreach (char c in FieldBuilder.WildcardCharacters)
        {
            kinds[c] |= Wildcard;
        }
    }

    public static FieldSeparators Default { get; } = new(null, bytes: false);

    public static FieldSeparators None { get; } = new("", bytes: false);

    /// <summary>What joins <c>"$*"</c>; empty when <c>IFS</c> is.</summary>
    public string First { get; }

    public bool LeaveNumbersWhole { get; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool AreFor(string? ifs, bool usesBytes)
    {
        ifs ??= DefaultText;
        return text.Length == ifs.Length && text == ifs && (isAscii || bytes == usesBytes);
    }

    public bool IsWhitespace(char c) => (kinds[(byte)c] & Whitespace) != 0;

    /// <summary>Splits an unquoted value that has no wildcard and no separator but whitespace. Otherwise adds nothing.</summary>
    public bool TrySplitAtWhitespace(string value, FieldList fields)
    {
        byte[] table = kinds;
        int seen = 0;
        foreach (char c in value)
        {
            seen |= table[(byte)c];
        }

        if (seen > Whitespace || value.Length > LongestQuickSplit)
        {
            return false;
        }

        for (int start = 0, end; start < value.Length; start = end + 1)
        {
            end = seen == 0 ? value.Length : start;
            while (end < value.Length && table[(byte)value[end]] == 0)
            {
                end++;
            }

            if (end > start)
            {
                fields.Add(value[start..end]);
            }
        }

        return true;
    }

    /// <summary>The width of the separator that the text starts with, or 0.</summary>
    public int WidthAt(ReadOnlySpan<char> value)
    {
        int kind = kinds[(byte)value[0]];
        if ((kind & StartsWideDelimiter) == 0)
        {
            // A stray byte in IFS does not cut a whole character that starts with it.
            bool separates = (kind & (Whitespace | Delimiter)) != 0 && (isAscii || bytes || ByteString.Width(value) == 1);
            return separates ? 1 : 0;
        }

        int width = ByteString.Width(value);
        return width > 1 && text.AsSpan().Contains(value[..width], StringComparison.Ordinal) ? width : 0;
    }

    /// <summary>The position of the first separator, or the length if there is none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Find(ReadOnlySpan<char> value)
    {
        if (text.Length == 0)
        {
            return value.Length;
        }

        return isAscii ? FindAscii(value) : FindWide(value);
    }

    private int FindWide(ReadOnlySpan<char> value)
    {
        int position = 0;
        while (position < value.Length && WidthAt(value[position..]) == 0)
        {
            position += bytes ? 1 : ByteString.Width(value[position..]);
        }

        return position;
    }

    private int FindAscii(ReadOnlySpan<char> value)
    {
        byte[] table = kinds;
        for (int i = 0; i < value.Length; i++)
        {
            if (value[i] < table.Length && (table[value[i]] & (Whitespace | Delimiter)) != 0)
            {
                return i;
            }
        }

        return value.Length;
    }
}
