namespace BashSemantics.Utilities.Framework;

/// <summary>File names in messages, quoted so that they can be pasted into a shell.</summary>
internal static class PathQuoting
{
    public static string IfNeeded(string name) =>
        name.Length > 0 && name.All(c => char.IsAsciiLetterOrDigit(c) || c >= 0x80 || "%+,-./@_]{}".Contains(c)) ? name : Always(name);

    public static string Always(string name)
    {
        if (name.Contains('\'') && !name.Any(c => c is '"' or '$' or '`' or '\\' or '!' or < ' '))
        {
            return $"\"{name}\"";
        }

        var text = new StringBuilder("'");
        foreach (char c in name)
        {
            text.Append(c switch { '\'' => @"'\''", < ' ' or '\x7f' => $"'$'{Escapes.Show(c)}''", _ => $"{c}" });
        }

        return name is [.., < ' '] ? text.ToString(0, text.Length - 1) : text.Append('\'').ToString();
    }
}
