using System.Buffers;
using System.Text;

namespace BashSemantics.Engine.Platform.Windows;

/// <summary>A Windows program gets one string and splits it itself. These quote arguments so that they arrive as given.</summary>
internal static class CommandLine
{
    /// <summary>Even inside quotes, <c>cmd.exe</c> expands <c>%name%</c> and ends the command at a line break.</summary>
    private const string Unquotable = "%\r\n";

    /// <summary>Programs from Cygwin and MSYS would expand patterns and braces, and take single quotes as quoting.</summary>
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(" \t\n\v\r\"'*?[{");

    /// <summary>For the C runtime's rules, which nearly all programs follow.</summary>
    public static string ForProgram(string name, IEnumerable<string> arguments)
    {
        // The program's name has rules of its own, with no escapes.
        name = name.Replace("\"", "", StringComparison.Ordinal);
        var line = new StringBuilder(name.Length == 0 || name.AsSpan().ContainsAny(' ', '\t') ? $"\"{name}\"" : name);
        foreach (string argument in arguments)
        {
            Append(line, argument, argument.Length == 0 || argument.AsSpan().ContainsAny(NeedQuotes), batch: false);
        }

        return line.ToString();
    }

    /// <summary>
    /// For <c>cmd.exe</c> to run a batch file, with nothing read as an operator or a variable. Null if that cannot be done.
    /// </summary>
    public static string? ForBatchFile(string path, IEnumerable<string> arguments)
    {
        // No AutoRun commands, no expansion of !name!, and /s takes off exactly the outer quotes.
        var line = new StringBuilder("cmd.exe /d /e:on /v:off /s /c \"");
        Append(line, path, quoted: true, batch: true, separator: "");
        foreach (string argument in arguments)
        {
            if (argument.AsSpan().ContainsAny(Unquotable))
            {
                return null;
            }

            bool plain = argument.Length > 0 && argument.All(c => char.IsAsciiLetterOrDigit(c) || @"#$*+-./:?@\_".Contains(c));
            Append(line, argument, !plain, batch: true);
        }

        return path.AsSpan().ContainsAny(Unquotable) ? null : line.Append('"').ToString();
    }

    private static void Append(StringBuilder line, string argument, bool quoted, bool batch, string separator = " ")
    {
        line.Append(separator);
        if (!quoted)
        {
            line.Append(argument);
            return;
        }

        // Backslashes are special only before a quote, where they are doubled.
        int backslashes = 0;
        line.Append('"');
        foreach (char c in argument)
        {
            if (c == '"')
            {
                // cmd.exe knows no \", but a doubled quote leaves it inside the quotes.
                line.Append('\\', backslashes).Append(batch ? '"' : '\\');
            }

            line.Append(c);
            backslashes = c == '\\' ? backslashes + 1 : 0;
        }

        line.Append('\\', backslashes).Append('"');
    }
}
