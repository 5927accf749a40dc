using BashSemantics.Engine.Text;
using BashSemantics.Sessions;

namespace BashSemantics.Calls;

/// <summary>Makes sense of <c>Invoke-Bash ./gradlew build</c>, where what stands for script text is really a command.</summary>
internal static class CommandText
{
    /// <summary>The builtins that see <c>$1</c> with no <c>$</c> in sight.</summary>
    private static readonly string[] UsersOfArguments = [".", "source", "eval", "getopts", "shift", "set", "declare", "command", "builtin"];

    /// <summary>The file to run as <c>-Path</c> would, if the text is only the path of a script that cannot run as a command.</summary>
    public static string? AsScriptFile(SessionState state, string text)
    {
        if (ScriptPaths.AsScriptFile(state, text) is { } named)
        {
            return named;
        }

        return IsPath(text) && ScriptPaths.AsFile(state, text) is { } file && !OperatingSystem.IsWindows() && !IsExecutable(file)
            && HasShellLine(file) ? file : null;
    }

    /// <summary>The text to run: a lone command is given the arguments.</summary>
    /// <param name="areTyped">Whether the arguments follow the text on the command line, with no <c>-ArgumentList</c>.</param>
    public static string Prepare(SessionState state, string text, bool hasArguments, bool areTyped)
    {
        if (IsPath(text) && ScriptPaths.AsFile(state, text) is { } file)
        {
            string path = OperatingSystem.IsWindows() ? text.Replace('\\', '/') : text;

            // PowerShell's drives, its ~ and on Unix its backslashes mean nothing to bash.
            return $"{Quoting.Single(IsPlain(path) && !path.Contains(':', StringComparison.Ordinal) ? path : file)} \"$@\"";
        }

        if (!hasArguments || !IsPlain(text))
        {
            return text;
        }

        string[] words = text.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        if (words.Length == 0 || words[0].Contains('=', StringComparison.Ordinal) || UsersOfArguments.Contains(words[0]))
        {
            return text;
        }

        if (words.Length == 1)
        {
            return $"{text} \"$@\"";
        }

        return areTyped
            ? throw Errors.Invalid(
                $"The text '{text}' never uses its arguments, so they would be lost. Put them after the command's name, as in: "
                + $"Invoke-Bash {words[0]} -- {string.Join(' ', words[1..])} ..., or add \"$@\" to the text.")
            : text;
    }

    private static bool IsPath(string text) => text.AsSpan().ContainsAny('/', '\\');

    /// <summary>Whether it is only words, with nothing for bash to expand or obey.</summary>
    private static bool IsPlain(string text) => text.All(letter => char.IsLetterOrDigit(letter) || " _-+.,:/=@%".Contains(letter));

    [System.Runtime.Versioning.UnsupportedOSPlatform("windows")]
    private static bool IsExecutable(string file) =>
        (File.GetUnixFileMode(file) & (UnixFileMode.UserExecute | UnixFileMode.GroupExecute | UnixFileMode.OtherExecute)) != 0;

    private static bool HasShellLine(string file)
    {
        try
        {
            string first = new FileInfo(file).Length > 0 ? File.ReadLines(file).FirstOrDefault("") : "";
            return first.StartsWith("#!", StringComparison.Ordinal) && first.Split('/', ' ', '\t').Any(word => word is "sh" or "bash");
        }
        catch (Exception unreadable) when (unreadable is IOException or UnauthorizedAccessException)
        {
            return false;
        }
    }
}
