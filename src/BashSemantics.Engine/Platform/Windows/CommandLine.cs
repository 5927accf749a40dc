using System.Buffers;
using System.Text;

namespace BashSemantics.Engine.Platform.Windows;

/// <summary>A Windows program gets one string and splits it itself. These quote arguments so that they arrive as given.</summary>
internal static class CommandLine
{
    /// <summary>The variables that <c>cmd.exe</c> has whatever its environment holds.</summary>
    private static readonly string[] VariablesOfCmd =
    [
        "CD", "CMDCMDLINE", "CMDEXTVERSION", "COMSPEC", "DATE", "ERRORLEVEL", "FIRMWARE_TYPE", "HIGHESTNUMANODENUMBER", "PATHEXT",
        "PROCESSOR_ARCHITECTURE", "PROMPT", "RANDOM", "SYSTEMROOT", "TIME", "__APPDIR__", "__CD__",
    ];

    /// <summary>Programs from Cygwin and MSYS would expand patterns, braces, a tilde and <c>@file</c>, and take single quotes.</summary>
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(" \t\n\v\r\"'*?[{}()");

    /// <summary>For the C runtime's rules, which nearly all programs follow.</summary>
    public static string ForProgram(string name, IEnumerable<string> arguments)
    {
        // The program's name has rules of its own, with no escapes.
        name = name.Replace("\"", "", StringComparison.Ordinal);
        var line = new StringBuilder(name.Length == 0 || name.AsSpan().ContainsAny(' ', '\t') ? $"\"{name}\"" : name);
        string[] words = [.. arguments];
        bool endsInCommand = IsCmd(name) && words is [.., "/c" or "/C" or "/k" or "/K", _];
        foreach (string argument in endsInCommand ? words[..^1] : words)
        {
            Append(line, argument, argument is "" or ['~' or '@', ..] || argument.AsSpan().ContainsAny(NeedQuotes), batch: false);
        }

        if (endsInCommand)
        {
            // cmd.exe takes off the outer quotes and reads the rest itself, knowing no escapes.
            line.Append(" \"").Append(words[^1]).Append('"');
        }

        return line.ToString();
    }

    /// <summary>
    /// For <c>cmd.exe</c> to run a batch file, with nothing read as an operator or a variable. Null if that cannot be done.
    /// </summary>
    /// <param name="variables">The names in its environment.</param>
    public static string? ForBatchFile(string path, IEnumerable<string> arguments, IEnumerable<string> variables)
    {
        // No AutoRun commands, no expansion of !name!, and /s takes off exactly the outer quotes.
        var line = new StringBuilder("cmd.exe /d /e:on /v:off /s /c \"");
        Append(line, path, quoted: true, batch: true, separator: "");
        foreach (string argument in arguments)
        {
            bool plain = argument.Length > 0 && argument.All(c => char.IsAsciiLetterOrDigit(c) || @"#$*+-./:?@\_".Contains(c));
            Append(line, argument, !plain, batch: true);
        }

        // Even inside quotes, cmd.exe ends the command at a line break and expands %name%.
        string whole = line.Append('"').ToString();
        return whole.AsSpan().ContainsAny('\r', '\n') || NamesVariable(whole, variables) ? null : whole;
    }

    /// <summary>The words of a command line, by the C runtime's rules.</summary>
    public static List<string> Split(string line)
    {
        List<string> words = [];
        for (int at = 0; at < line.Length; at++)
        {
            if (line[at] is not (' ' or '\t'))
            {
                words.Add(ReadWord(line, ref at, hasEscapes: words.Count > 0));
            }
        }

        return words;
    }

    private static string ReadWord(string line, ref int at, bool hasEscapes)
    {
        var word = new StringBuilder();
        int backslashes = 0;
        for (bool quoted = false; at < line.Length && (quoted || line[at] is not (' ' or '\t')); at++)
        {
            if (line[at] != '"')
            {
                word.Append(line[at]);
                backslashes = hasEscapes && line[at] == '\\' ? backslashes + 1 : 0;
                continue;
            }

            word.Length -= (backslashes + 1) / 2;
            if (backslashes % 2 == 1)
            {
                word.Append('"');
            }
            else if (quoted && hasEscapes && line.AsSpan(at + 1) is ['"', ..])
            {
                word.Append(line[++at]);
            }
            else
            {
                quoted = !quoted;
            }

            backslashes = 0;
        }

        return word.ToString();
    }

    private static bool IsCmd(string program) =>
        program[(program.LastIndexOf('\\') + 1)..].Equals("cmd.exe", StringComparison.OrdinalIgnoreCase);

    /// <summary>On its command line, unlike in a file, <c>cmd.exe</c> keeps percent signs that enclose no variable's name.</summary>
    private static bool NamesVariable(string line, IEnumerable<string> variables)
    {
        if (line.Split('%') is not [_, .. var enclosed, _] || enclosed.Length == 0)
        {
            return false;
        }

        // Hidden variables, such as =C:, start with an equals sign. A colon starts an edit of the value.
        HashSet<string> known = new(variables.Concat(VariablesOfCmd), StringComparer.OrdinalIgnoreCase);
        return Array.Exists(enclosed, text => text is ['=', ..] || known.Contains(text) || known.Contains(text.Split(':')[0]));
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
