using System.Text;
using BashSemantics.Engine.State;
using BashSemantics.Engine.Syntax;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Expansion;

/// <summary>The escapes and expansions of a prompt string, for <c>PS4</c> and <c>${x@P}</c>.</summary>
internal static class PromptExpansion
{
    public static string Expand(ExpansionContext context, string prompt)
    {
        bool expands = context.Is(Shopt.PromptVars) || context.Is(SetOptions.Posix);
        var text = new StringBuilder();
        for (int i = 0; i < prompt.Length; i++)
        {
            ReadOnlySpan<char> rest = prompt.AsSpan(i + 1);
            if (prompt[i] == '!' && context.Is(SetOptions.Posix))
            {
                bool isDoubled = rest is ['!', ..];
                text.Append(isDoubled ? "!" : Escape(context, '!'));
                if (isDoubled)
                {
                    i++;
                }
            }
            else if (prompt[i] != '\\' || rest.IsEmpty)
            {
                text.Append(prompt[i]);
            }
            else
            {
                i += AppendEscape(context, rest, expands, text);
            }
        }

        return expands ? context.Plans.Word(text.ToString(), WordContext.DoubleQuoted).Text(context) : text.ToString();
    }

    /// <summary>Local time by the shell's exported <c>TZ</c>.</summary>
    public static string FormatTime(ExpansionContext context, string format, long seconds) =>
        TimeFormat.Format(format, seconds, 0, context.Plans.Zone(ExportedEnvironment.ValueOf(context, context.Variables[Name.Of("TZ")])));

    /// <summary>Appends the value of the escape that follows a backslash, and returns the escape's length.</summary>
    private static int AppendEscape(ExpansionContext context, ReadOnlySpan<char> rest, bool expands, StringBuilder text)
    {
        ReadOnlySpan<char> digits = rest[..Math.Min(3, rest.Length)];
        if (!digits.ContainsAnyExceptInRange('0', '7'))
        {
            char code = (char)(Convert.ToInt32(digits.ToString(), 8) & 0xFF);
            if (code != '\0')
            {
                text.Append(code);
            }

            return digits.Length;
        }

        if (rest is ['D', '{', ..])
        {
            int close = rest.IndexOf('}') is >= 0 and int found ? found : rest.Length;
            text.Append(Protect(Now(context, close == 2 ? "%X" : rest[2..close].ToString()), expands));
            return close + 1;
        }

        if (rest[0] == '\\')
        {
            text.Append('\\');
        }
        else
        {
            text.Append(Escape(context, rest[0]) is { } value ? Protect(value, expands) : $"\\{rest[0]}");
        }
        return 1;
    }

    /// <summary>A directory named <c>$(x)</c> must not run when the prompt is expanded.</summary>
    private static string Protect(string value, bool expands) => expands ? Quoting.Double(value)[1..^1] : value;

    private static string? Escape(ExpansionContext shell, char letter) => letter switch
    {
        'a' => "\a",
        'e' => "\e",
        'n' => "\n",
        'r' => "\r",
        '[' => shell.Is(SetOptions.Emacs | SetOptions.Vi) ? "\u0001" : "",
        ']' => shell.Is(SetOptions.Emacs | SetOptions.Vi) ? "\u0002" : "",
        'd' => Now(shell, "%a %b %d"),
        't' => Now(shell, "%H:%M:%S"),
        'T' => Now(shell, "%I:%M:%S"),
        '@' => Now(shell, "%I:%M %p"),
        'A' => Now(shell, "%H:%M"),
        'h' => shell.Platform.Machine.HostName.Split('.')[0],
        'H' => shell.Platform.Machine.HostName,
        'j' => Integers.ToText(shell.Jobs.All.Count),
        'l' => "tty",
        's' => PathText.LastName(shell.ShellName),
        'u' => shell.Platform.Machine.FindUser(shell.Platform.Machine.UserId)?.Name ?? "I have no name!",
        'v' => BashVersion.Short,
        'V' => BashVersion.WithPatch,
        'w' => Trim(shell, Directory(shell)),
        'W' => Directory(shell) is "/" ? "/" : PathText.LastName(Directory(shell)),
        '!' => Integers.ToText(shell.HistoryNumber + (shell.IsPrompting && shell.History.Count > 0 ? 1 : 0)),
        '#' => Integers.ToText(shell.CommandNumber),
        '$' => shell.Platform.Machine.EffectiveUserId == 0 ? "#" : "$",
        _ => null,
    };

    private static string Now(ExpansionContext shell, string format) =>
        FormatTime(shell, format, DateTimeOffset.UtcNow.ToUnixTimeSeconds());

    private static string Directory(ExpansionContext shell) => TildePlan.Abbreviate(shell, shell.Value("PWD") ?? shell.WorkingDirectory);

    private static string Trim(ExpansionContext shell, string path)
    {
        string[] names = path.Split('/');
        if (!Integers.TryParse(shell.Value("PROMPT_DIRTRIM"), out long kept) || kept <= 0 || kept >= names.Length - 1)
        {
            return path;
        }

        string trimmed = $"{(path[0] == '~' ? "~/" : "")}.../{string.Join('/', names[^(int)kept..])}";
        return trimmed.Length < path.Length ? trimmed : path;
    }
}
