using System.Text;
using BashSemantics.Engine.Platform;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.State;

/// <summary>The history list in a file: a line for each entry, after one such as <c>#1700000000</c> if times are kept.</summary>
internal static class HistoryFile
{
    private const string UsualSize = "500";

    private const UnixFileMode OthersPermissions = (UnixFileMode)0b000_111_111;

    /// <summary>For <c>set -o history</c>.</summary>
    public static void Start(ShellState shell)
    {
        if (shell.History.UnsavedCount > 0)
        {
            return;
        }

        SetDefault(shell, "HISTSIZE", UsualSize);
        SetDefault(shell, "HISTFILESIZE", shell.Value("HISTSIZE"));
        shell.History.Limit(shell.Value("HISTSIZE"));
        if (PathOf(shell) is { } path)
        {
            Shorten(shell);
            Load(shell, path);
        }
    }

    /// <summary>For a shell that is ending.</summary>
    public static void Finish(ShellState shell)
    {
        HistoryList history = shell.History;
        if (history.UnsavedCount > 0 && PathOf(shell) is { } path)
        {
            bool appends = history.UnsavedCount <= history.Count || shell.Is(Shopt.HistAppend);
            Save(shell, path, appends ? Math.Min(history.UnsavedCount, history.Count) : history.Count, appends);
            history.UnsavedCount = 0;
            Shorten(shell);
        }
    }

    /// <summary>Adds the file's entries, less the first <paramref name="skipped"/>, to the list.</summary>
    public static Errno Load(ShellState shell, string path, int skipped = 0)
    {
        if (ReadLines(shell, path, out string[] lines) is not Errno.None and Errno error)
        {
            return error;
        }

        HistoryList history = shell.History;

        // Times tell where entries start, so with them an entry may have several lines.
        bool joins = KeepsTimes(shell) && lines is [string first, ..] && TimeIn(first) is not null;
        long? time = null;
        int seen = 0;
        foreach (string line in lines)
        {
            if (TimeIn(line) is { } stamp)
            {
                time = stamp;
            }
            else if (line.Length > 0)
            {
                if (++seen > skipped + 1 && joins && time is null && history.Count > 0)
                {
                    history.ReplaceLast($"{history[history.Count - 1].Text}\n{line}");
                }
                else if (seen > skipped)
                {
                    history.Add(line, time);
                }

                time = null;
            }
        }

        history.SeenInFile = seen;
        return Errno.None;
    }

    /// <summary>Writes the last <paramref name="count"/> entries.</summary>
    public static Errno Save(ShellState shell, string path, int count, bool appends)
    {
        var text = new StringBuilder();
        for (int i = shell.History.Count - count; i < shell.History.Count; i++)
        {
            if (KeepsTimes(shell))
            {
                text.Append('#').Append(shell.History[i].Time).Append('\n');
            }

            text.Append(shell.History[i].Text).Append('\n');
        }

        return Write(shell, path, text.ToString(), appends ? OpenMode.Append : OpenMode.Truncate);
    }

    /// <summary>Keeps the last <c>HISTFILESIZE</c> commands of <c>HISTFILE</c>.</summary>
    public static void Shorten(ShellState shell)
    {
        if (!Integers.TryParse(shell.Value("HISTFILESIZE"), out long kept) || kept < 0 || PathOf(shell) is not { } path
            || shell.Files.Stat(path, followLink: true, out FileStatus status) != Errno.None || status.Kind != FileKind.Regular
            || ReadLines(shell, path, out string[] lines) != Errno.None)
        {
            return;
        }

        shell.History.SeenInFile = (int)Math.Min(shell.History.SeenInFile, kept);
        int start = lines.Length;
        for (; start > 0 && (kept > 0 || (start < lines.Length && TimeIn(lines[start - 1]) is not null)); start--)
        {
            if (TimeIn(lines[start - 1]) is null)
            {
                kept--;
            }
        }

        if (start > 0)
        {
            Write(shell, path, string.Concat(lines[start..].Select(line => $"{line}\n")), OpenMode.Truncate);
        }
    }

    /// <summary>Creates a file that only its owner can read, as commands may hold secrets.</summary>
    public static Errno Write(ShellState shell, string path, string text, OpenMode mode)
    {
        UnixFileMode umask = shell.Files.Umask;
        OpenFile? file = null;
        try
        {
            shell.Files.Umask |= OthersPermissions;
            Errno error = shell.Files.Open(path, OpenMode.Write | OpenMode.Create | mode, shell.Process.Termination, out file);
            file?.Write(ByteString.ToBytes(text), shell.Process.Termination);
            return error;
        }
        catch (SystemCallException failure)
        {
            return failure.Error;
        }
        finally
        {
            shell.Files.Umask = umask;
            file?.Release();
        }
    }

    private static string? PathOf(ShellState shell) => shell.Value("HISTFILE") is { Length: > 0 } path ? path : null;

    private static bool KeepsTimes(ShellState shell) => shell.Value("HISTTIMEFORMAT") is not null;

    private static long? TimeIn(string line) =>
        line is ['#', >= '0' and <= '9', ..] && Integers.TryParse(line.AsSpan(1), out long time) ? time : null;

    private static void SetDefault(ShellState shell, string name, string? value)
    {
        if (shell.Variables[Name.Of(name)] is null)
        {
            shell.Variables.Bind(0, Name.Of(name)).Set(value);
        }
    }

    private static Errno ReadLines(ShellState shell, string path, out string[] lines)
    {
        Errno error = shell.ReadFile(path, out string text);
        lines = text.Split('\n');
        if (lines[^1].Length == 0)
        {
            lines = lines[..^1];
        }

        return error;
    }
}
