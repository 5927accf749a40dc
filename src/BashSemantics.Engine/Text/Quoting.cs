using System.Globalization;
using System.Text;

namespace BashSemantics.Engine.Text;

/// <summary>The ways in which bash writes a value so that it reads back the same.</summary>
internal static class Quoting
{
    private static readonly CharacterSet Metacharacters = new(" \t\n'\"\\|&;()<>!{}*[?]^$`");

    /// <summary>Takes quotes and backslashes away, and expands nothing. The last quote may be open.</summary>
    public static string RemoveQuotes(string text)
    {
        var plain = new StringBuilder();
        char quote = '\0';
        for (int i = 0; i < text.Length; i++)
        {
            char c = text[i];
            if (c == '\\' && quote != '\'' && i + 1 < text.Length && (quote == '\0' || text[i + 1] is '$' or '`' or '"' or '\\'))
            {
                plain.Append(text[++i]);
            }
            else if (c == quote || (quote == '\0' && c is '\'' or '"'))
            {
                quote = c == quote ? '\0' : c;
            }
            else
            {
                plain.Append(c);
            }
        }

        return plain.ToString();
    }
    public static string Single(string value) => value == "'" ? @"\'" : $"'{value.Replace("'", @"'\''", StringComparison.Ordinal)}'";

    public static string Double(string value)
    {
        var quoted = new StringBuilder("\"");
        foreach (char c in value)
        {
            if (c is '"' or '\\' or '$' or '`')
            {
                quoted.Append('\\');
            }

            quoted.Append(c);
        }

        return quoted.Append('"').ToString();
    }

    /// <summary>As <c>${x@Q}</c>.</summary>
    public static string ForReuse(string value, bool bytes) => HasUnprintable(value, bytes) ? AnsiC(value, bytes) : Single(value);

    /// <summary>As <c>declare -p</c> writes a value.</summary>
    public static string ForDeclaration(string value, bool bytes) => HasUnprintable(value, bytes) ? AnsiC(value, bytes) : Double(value);

    /// <summary>As <c>declare -p</c> writes the key of an associative array.</summary>
    public static string ForKey(string key, bool bytes)
    {
        if (HasUnprintable(key, bytes))
        {
            return AnsiC(key, bytes);
        }

        return HasMetacharacter(key) || key == "@" ? Double(key) : key;
    }

    /// <summary>As <c>set</c> lists a value.</summary>
    public static string ForListing(string value, bool bytes)
    {
        if (HasUnprintable(value, bytes))
        {
            return AnsiC(value, bytes);
        }

        return HasMetacharacter(value) ? Single(value) : value;
    }

    /// <summary>As <c>set -x</c> shows a word.</summary>
    public static string ForTrace(string value, bool bytes) =>
        value.Length == 0 || HasMetacharacter(value) ? Single(value) : ForMessage(value, bytes);

    /// <summary>As an error message shows a name.</summary>
    public static string ForMessage(string value, bool bytes) => HasUnprintable(value, bytes) ? AnsiC(value, bytes) : value;

    /// <summary>As <c>printf %q</c>.</summary>
    public static string WithBackslashes(string value, bool bytes)
    {
        if (value.Length == 0 || HasUnprintable(value, bytes))
        {
            return ForReuse(value, bytes);
        }

        var quoted = new StringBuilder();
        for (int i = 0; i < value.Length; i++)
        {
            if (value[i] == ',' || IsMetacharacter(value, i))
            {
                quoted.Append('\\');
            }

            quoted.Append(value[i]);
        }

        return quoted.ToString();
    }

    private static bool HasMetacharacter(string value)
    {
        for (int i = 0; i < value.Length; i++)
        {
            if (IsMetacharacter(value, i))
            {
                return true;
            }
        }

        return false;
    }

    private static bool IsMetacharacter(string value, int i) => value[i] switch
    {
        '#' => i == 0,
        '~' => i == 0 || value[i - 1] is '=' or ':',
        char c => Metacharacters.Contains(c),
    };

    private static bool HasUnprintable(string value, bool bytes)
    {
        for (int i = 0, width; i < value.Length; i += width)
        {
            width = 1;
            if (value[i] is < ' ' or > '~' && !IsPrintable(value.AsSpan(i), bytes, out width))
            {
                return true;
            }
        }

        return false;
    }

    private static bool IsPrintable(ReadOnlySpan<char> text, bool bytes, out int width)
    {
        width = 1;
        if (text[0] < 0x80 || bytes)
        {
            return text[0] is >= ' ' and <= '~';
        }

        return CharUnicodeInfo.GetUnicodeCategory(ByteString.Decode(text, out width)) is not (UnicodeCategory.Control
            or UnicodeCategory.Surrogate or UnicodeCategory.OtherNotAssigned or UnicodeCategory.LineSeparator
            or UnicodeCategory.ParagraphSeparator);
    }

    private static string AnsiC(string value, bool bytes)
    {
        const string Escaped = "\e\a\v\b\f\n\r\t\\'", Letters = @"Eavbfnrt\'";
        var quoted = new StringBuilder("$'");
        for (int i = 0; i < value.Length; i++)
        {
            int escape = Escaped.IndexOf(value[i], StringComparison.Ordinal);
            if (escape >= 0)
            {
                quoted.Append('\\').Append(Letters[escape]);
            }
            else if (IsPrintable(value.AsSpan(i), bytes, out int width))
            {
                quoted.Append(value, i, width);
                i += width - 1;
            }
            else
            {
                quoted.Append('\\').Append(Convert.ToString(value[i], 8).PadLeft(3, '0'));
            }
        }

        return quoted.Append('\'').ToString();
    }
}
