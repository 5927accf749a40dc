using BashSemantics.Engine.Platform;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Execution;

/// <summary>
/// The parent of every real program is the host. So a child shell that reads <c>$PPID</c> runs in this process, where its parent can
/// be the shell that started it, and <c>sh -c 'kill $PPID'</c> does not end PowerShell.
/// </summary>
internal static class ParentReaders
{
    private const string Variable = "PPID";
    private const int LongestChecked = 4 << 20;

    /// <summary>The target as a shell in this process if it is such a one, and otherwise as it is.</summary>
    /// <param name="words">The command, from its name on.</param>
    public static ProgramTarget Adopt(Shell shell, ProgramTarget target, ArraySegment<string> words)
    {
        bool parentIsHost = shell.Process.KnownId == shell.Platform.Processes.HostId;
        if (target.IsInProcess || parentIsHost || shell.Runtime.Utilities == UtilityPreference.System)
        {
            return target;
        }

        if (target.Line is { ReadsParent: true } line)
        {
            return target with { ShellWords = line.ShellWords(target.Path) };
        }

        string name = PathText.LastName(words[0]);
        bool isPlainShell = name is "bash" or "sh" && words[0][..^name.Length] is "" or "/bin/" or "/usr/bin/";
        return isPlainShell && target.Line is null && IsGivenReader(shell, words[1..]) ? target with { ShellWords = [name] } : target;
    }

    /// <summary>Whether the code uses the variable, as opposed to having those letters in a comment or in a longer name.</summary>
    public static bool ReadsParent(string code) => code.Contains(Variable, StringComparison.Ordinal)
        && code.Split('\n').Any(line => !line.TrimStart().StartsWith('#') && HasWholeWord(line));

    private static bool HasWholeWord(string line)
    {
        string padded = $" {line} ";
        for (int at = 0; (at = padded.IndexOf(Variable, at + 1, StringComparison.Ordinal)) > 0;)
        {
            if (!IsInName(padded[at - 1]) && !IsInName(padded[at + Variable.Length]))
            {
                return true;
            }
        }

        return false;

        static bool IsInName(char character) => char.IsAsciiLetterOrDigit(character) || character == '_';
    }

    /// <summary>Looks at a shell's first operand: the code of <c>-c</c>, or a file.</summary>
    private static bool IsGivenReader(Shell shell, ArraySegment<string> arguments)
    {
        bool isCode = false;
        for (int i = 0; i < arguments.Count; i++)
        {
            switch (arguments[i])
            {
                case "--rcfile" or "--init-file":
                    i++;
                    break;
                case ['-', '-', ..]:
                    break;
                case ['-' or '+', .. string letters]:
                    isCode |= letters.Contains('c', StringComparison.Ordinal);
                    i += letters.Count(letter => letter is 'o' or 'O');
                    break;
                case string operand:
                    return isCode ? ReadsParent(operand) : IsReaderFile(shell, operand);
            }
        }

        return false;
    }

    /// <summary>Only a regular file can be looked at and still be there for the shell.</summary>
    private static bool IsReaderFile(Shell shell, string path) =>
        !path.StartsWith("/dev/", StringComparison.Ordinal)
        && shell.Files.Stat(path, followLink: true, out FileStatus status) == Errno.None && status.Kind == FileKind.Regular
        && ScriptReader.ReadBytes(shell.Files, path, LongestChecked, CancellationToken.None, out ArraySegment<byte> content) == Errno.None
        && ReadsParent(ByteString.FromBytes(content));
}
