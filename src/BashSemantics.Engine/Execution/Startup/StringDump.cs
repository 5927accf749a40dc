using BashSemantics.Engine.State;

namespace BashSemantics.Engine.Execution;

/// <summary><c>bash -D</c>: lists the <c>$"text"</c> of a script, and runs nothing.</summary>
internal static class StringDump
{
    /// <param name="asCatalog">Whether to write entries of a gettext <c>.po</c> file.</param>
    public static void Start(Shell shell, bool asCatalog)
    {
        shell.SetFlag(SetOptions.NoExec, true);
        shell.TranslationListener = (text, line) => shell.Output.Write(1, asCatalog ? Entry(shell, text, line) : $"\"{text}\"\n");
    }

    private static string Entry(Shell shell, string text, int line)
    {
        string file = shell.InvocationLetters.Contains('c', StringComparison.Ordinal) ? "-c" : shell.SourceName;
        string escaped = text.Replace(@"\", @"\\", StringComparison.Ordinal)
            .Replace("\"", "\\\"", StringComparison.Ordinal)
            .Replace("\n", "\\n\"\n\"", StringComparison.Ordinal);
        string opening = text.Contains('\n', StringComparison.Ordinal) ? "\"\"\n" : "";
        return $"#: {file}:{line}\nmsgid {opening}\"{escaped}\"\nmsgstr \"\"\n";
    }
}
