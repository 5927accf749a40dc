namespace BashSemantics.Utilities.Framework;

internal enum QuotingStyle { Literal, Shell, ShellAlways, ShellEscape, ShellEscapeAlways, C, Escape, Locale, CLocale }

/// <summary>File names in messages and listings, quoted so that they can be pasted into a shell or a program.</summary>
internal static class PathQuoting
{
    /// <summary>The names of the styles, in their order.</summary>
    public static string[] StyleNames =>
        ["literal", "shell", "shell-always", "shell-escape", "shell-escape-always", "c", "escape", "locale", "clocale"];

    public static string Quoted(this string name) => Apply(name, QuotingStyle.ShellEscapeAlways, utf8: true);

    /// <summary>For a name that a colon follows, so that one inside it counts as special.</summary>
    public static string QuotedIfNeeded(this string name) =>
        name.Contains(':') ? name.Quoted() : Apply(name, QuotingStyle.ShellEscape, utf8: true);

    public static string Apply(string name, QuotingStyle style, bool utf8) => style switch
    {
        QuotingStyle.Literal => name,
        QuotingStyle.Shell when !HasShellSyntax(name) => name,
        QuotingStyle.ShellEscape when !HasShellSyntax(name) && IsPrintable(name, utf8) => name,
        QuotingStyle.Shell or QuotingStyle.ShellAlways => InShellQuotes(name),
        QuotingStyle.ShellEscape or QuotingStyle.ShellEscapeAlways =>
            IsPrintable(name, utf8) ? InShellQuotes(name) : WithDollarQuotes(name, utf8),
        QuotingStyle.Escape => WithBackslashes(name, ' ', utf8),
        QuotingStyle.Locale or QuotingStyle.CLocale when utf8 => $"\xE2\x80\x98{WithBackslashes(name, '\\', utf8)}\xE2\x80\x99",
        QuotingStyle.Locale => $"'{WithBackslashes(name, '\'', utf8)}'",
        _ => $"\"{WithBackslashes(name, '"', utf8)}\"",
    };

    /// <summary>Puts a question mark for each character that does not print.</summary>
    public static string HideControls(string name, bool utf8)
    {
        var text = new StringBuilder();
        for (int at = 0, width; at < name.Length; at += width)
        {
            text.Append(Prints(name, at, utf8, out width) ? name.AsSpan(at, width) : "?");
        }

        return text.ToString();
    }

    /// <summary>C's escapes for what does not print, and a backslash before itself and <paramref name="special"/>.</summary>
    public static string WithBackslashes(string name, char special, bool utf8)
    {
        var text = new StringBuilder();
        for (int at = 0, width; at < name.Length; at += width)
        {
            if (!Prints(name, at, utf8, out width))
            {
                text.AppendJoin("", name.Substring(at, width).Select(Escapes.Show));
                continue;
            }

            if (name[at] == '\\' || name[at] == special)
            {
                text.Append('\\');
            }

            text.Append(name, at, width);
        }

        return text.ToString();
    }

    private static bool HasShellSyntax(string name) =>
        name is "" or "{" or "}" or ['#' or '~', ..] || name.AsSpan().ContainsAny(" \t\n\r!\"$&'()*;<=>?[\\^`|");

    private static bool Prints(string name, int at, bool utf8, out int width)
    {
        width = 1;
        if (name[at] < 0x80 || !utf8)
        {
            return name[at] is >= ' ' and <= '~';
        }

        int character = ByteString.Decode(name.AsSpan(at), out width);
        return !ByteString.IsInvalidByte(character) && CharacterClass.Print.Contains(character);
    }

    private static bool IsPrintable(string name, bool utf8)
    {
        for (int at = 0, width; at < name.Length; at += width)
        {
            if (!Prints(name, at, utf8, out width))
            {
                return false;
            }
        }

        return true;
    }

    private static string InShellQuotes(string name) =>
        name.Contains('\'') && !name.AsSpan().ContainsAny("\t\n\r!\"$&()*;<=>?[\\^`|") ? $"\"{name}\"" : $"'{name.Replace("'", @"'\''")}'";

    private static string WithDollarQuotes(string name, bool utf8)
    {
        var text = new StringBuilder("'");
        bool escaping = false;
        for (int at = 0, width; at < name.Length; at += width)
        {
            bool prints = Prints(name, at, utf8, out width);
            if (prints == escaping && name[at] != '\'')
            {
                text.Append(prints ? "''" : "'$'");
            }

            escaping = !prints;
            string character = name.Substring(at, width);
            text.Append(prints ? character.Replace("'", @"'\''") : string.Concat(character.Select(Escapes.Show)));
        }

        return text.Append('\'').ToString();
    }
}
