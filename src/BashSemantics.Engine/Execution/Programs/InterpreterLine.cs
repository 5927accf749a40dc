using BashSemantics.Engine.Platform;
using BashSemantics.Engine.State;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Execution;

/// <summary>The <c>#!</c> line of a script for bash or sh.</summary>
/// <param name="SearchesPath">Whether it goes through <c>env</c>.</param>
/// <param name="NeedsTolerance">Whether the file has CRLF, a byte-order mark or an encoding that only our shell can read.</param>
internal sealed record InterpreterLine(string Interpreter, string Shell, string[] Options, bool SearchesPath, bool NeedsTolerance)
{
    private const int LongestLine = 512, LongestChecked = 4 << 20;

    /// <inheritdoc cref="ParentReaders.ReadsParent"/>
    public bool ReadsParent { get; private init; }

    /// <summary>The words of the shell that runs the script.</summary>
    public string[] ShellWords(string script) => [Shell, .. Options, script];

    /// <summary>Whether the file is text with no <c>#!</c> line, which a shell runs itself.</summary>
    public static bool IsMissingFromText(FileContext files, ScriptReader reader, string path) =>
        files.Stat(path, followLink: true, out FileStatus status) == Errno.None && status.Kind == FileKind.Regular
        && ScriptReader.ReadBytes(files, path, LongestLine, CancellationToken.None, out ArraySegment<byte> head) == Errno.None
        && reader.Decode(head) is not ['#', '!', ..] and string text && !text.Contains('\0', StringComparison.Ordinal)
        && Path.GetExtension(path).ToUpperInvariant() is not (".CMD" or ".BAT" or ".PS1");

    /// <summary>Null for any other file.</summary>
    public static InterpreterLine? Read(FileContext files, ScriptReader reader, string path)
    {
        // Opening a FIFO would block, and the system refuses to run one anyway.
        if (files.Stat(path, followLink: true, out FileStatus status) != Errno.None || status.Kind != FileKind.Regular
            || ScriptReader.ReadBytes(files, path, LongestLine, CancellationToken.None, out ArraySegment<byte> head) != Errno.None
            || head.AsSpan() is not [(byte)'#' or 0xEF or 0xFF or 0xFE or 0, ..]
            || reader.Decode(head) is not ['#', '!', .. string rest])
        {
            return null;
        }

        string[] words = rest.Split('\n')[0].Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries);
        bool viaEnv = words is [string first, _, ..] && PathText.LastName(first) == "env";
        if (viaEnv)
        {
            words = words[(words[1] == "-S" ? 2 : 1)..];
        }

        if (words.Length == 0 || PathText.LastName(words[0]) is not ("bash" or "sh"))
        {
            return null;
        }

        // A script with data after its last line, such as an installer, has CRLF by chance, and NULs too.
        ScriptReader.ReadBytes(files, path, LongestChecked, CancellationToken.None, out ArraySegment<byte> content);
        string text = reader.Decode(content);
        bool differs = text != ByteString.FromBytes(content) && !text.Contains('\0', StringComparison.Ordinal);
        return new InterpreterLine(words[0], PathText.LastName(words[0]), words[1..], viaEnv, differs)
        {
            ReadsParent = ParentReaders.ReadsParent(text),
        };
    }
}
