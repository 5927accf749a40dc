using BashSemantics.Engine.Execution;
using BashSemantics.Engine.Platform;
using BashSemantics.Engine.State;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Builtins;

/// <summary><c>fc</c>: lists commands of the history, or runs them again after a replacement or an editor has changed them.</summary>
internal sealed class Fc() : Builtin("fc [-e ename] [-lnr] [first] [last] or fc -s [pat=rep] [command]")
{
    private const int UsuallyListed = 16, NotFound = -1, Invalid = -2;

    public override int Run(Invocation call)
    {
        // In `fc -l -5` the number is an operand.
        string[] numbered = [.. call.Operands.SkipWhile(word => !(word is ['-', ..] && Integers.TryParse(word, out _)))];
        call.Operands = call.Operands[..^numbered.Length];
        if (!call.TryParseOptions("e:lnrs", out BuiltinOptions options))
        {
            return Status.Misuse;
        }

        call.Operands = (string[])[.. call.Operands, .. numbered];
        if (options.Has('s') || options.Value('e') == "-")
        {
            return Repeat(call);
        }

        if (call.Shell.History.Count == 0)
        {
            return Status.Success;
        }

        (int first, int last) = FindRange(call, lists: options.Has('l'));
        if (first < 0 || last < 0)
        {
            return call.Fail(first == Invalid || last == Invalid ? "history specification out of range" : "no command found");
        }

        int[] indices = [.. Enumerable.Range(Math.Min(first, last), Math.Abs(last - first) + 1)];
        if (first > last || options.Has('r'))
        {
            Array.Reverse(indices);
        }

        return options.Has('l') ? List(call, indices, numbers: !options.Has('n')) : Edit(call, indices, options.Value('e'));
    }

    /// <summary>The index of the last entry that is not this very command.</summary>
    private static int Previous(Shell shell)
    {
        HistoryList history = shell.History;
        bool isOwn = history.HasCurrentLine && (HistoryRecorder.IsRecording(shell) || (shell.Is(SetOptions.History) && shell.IsSubshell));
        return history.Count - (isOwn ? 2 : 1);
    }

    private static (int First, int Last) FindRange(Invocation call, bool lists)
    {
        Shell shell = call.Shell;
        int previous = Math.Max(0, Previous(shell));
        if (call.Operands.Count == 0)
        {
            return (lists ? Math.Max(0, previous - UsuallyListed + 1) : previous, previous);
        }

        int first = Find(shell, call.Operands[0], lists, outside: 0);
        if (call.Operands.Count > 1)
        {
            return (first, Find(shell, call.Operands[1], lists, outside: previous));
        }

        return (first, lists ? Math.Max(first, previous) : first);
    }

    /// <param name="outside">What a number that no entry has means.</param>
    private static int Find(Shell shell, string word, bool lists, int outside)
    {
        HistoryList history = shell.History;
        int previous = Previous(shell);
        if (previous < 0)
        {
            return NotFound;
        }

        if (!Integers.TryParse(word, out long number))
        {
            return history.FindLast(previous, text => text.StartsWith(word, StringComparison.Ordinal));
        }

        return number switch
        {
            < 0 => (int)Math.Max(0, previous + 1 + number),
            0 when word[0] == '-' => lists ? history.Count - 1 : Invalid,
            0 => previous,
            _ => number - history.FirstNumber is >= 0 and long index && index < previous ? (int)index : outside,
        };
    }

    private static int List(Invocation call, int[] indices, bool numbers)
    {
        HistoryList history = call.Shell.History;
        string gap = call.Shell.Is(SetOptions.Posix) ? "\t" : "\t ";
        return call.Write(string.Concat(
            indices.Select(index => $"{(numbers ? Integers.ToText(history.FirstNumber + index) : "")}{gap}{history[index].Text}\n")));
    }

    private static int Repeat(Invocation call)
    {
        Shell shell = call.Shell;
        string[] replacements = [.. call.Operands.TakeWhile(word => word.Contains('=', StringComparison.Ordinal))];
        int index = Find(shell, call.Operands.Skip(replacements.Length).FirstOrDefault("-1"), lists: false, outside: Previous(shell));
        if (index < 0)
        {
            return call.Fail("no command found");
        }

        string command = shell.History[index].Text;
        foreach (string[] pair in replacements.Select(word => word.Split('=', 2)).Where(pair => pair[0].Length > 0))
        {
            command = command.Replace(pair[0], pair[1], StringComparison.Ordinal);
        }

        shell.Output.Write(2, $"{command}\n");
        shell.History.RemoveLast();
        HistoryRecorder.Add(shell, command);
        return Evaluator.Run(shell, command, "fc", shell.Line);
    }

    private static int Edit(Invocation call, int[] indices, string? editor)
    {
        Shell shell = call.Shell;
        string commands = string.Concat(indices.Select(index => $"{shell.History[index].Text}\n"));
        if (shell.History.HasCurrentLine)
        {
            shell.History.RemoveLast();
            shell.History.HasCurrentLine = false;
        }

        string folder = shell.Value("TMPDIR") is { } chosen && shell.Files.IsDirectory(chosen) ? chosen : "/tmp";
        string path = shell.Files.FullPath($"{folder}/bash-fc.{Path.GetRandomFileName()}");
        if (HistoryFile.Write(shell, path, commands, OpenMode.Exclusive) is not Errno.None and Errno error)
        {
            return call.Fail($"{path}: cannot open temp file: {error.Message()}");
        }

        try
        {
            editor ??= shell.Is(SetOptions.Posix) ? "${FCEDIT:-${EDITOR:-ed}}" : "${FCEDIT:-${EDITOR:-vi}}";
            bool isEdited = Evaluator.Run(shell, $"{editor} {Quoting.Single(path)}", "fc", shell.Line) == Status.Success;
            return isEdited && shell.ReadFile(path, out commands) == Errno.None ? RunShown(shell, commands) : Status.Failure;
        }
        finally
        {
            shell.Platform.Files.RemoveFile(path);
        }
    }

    private static int RunShown(Shell shell, string commands)
    {
        bool wasVerbose = shell.Is(SetOptions.Verbose);
        shell.SetFlag(SetOptions.Verbose, true);
        try
        {
            return Evaluator.Run(shell, new NestedText(commands, "fc", FirstLine: 1) { IsRecorded = true }, out _);
        }
        finally
        {
            shell.SetFlag(SetOptions.Verbose, wasVerbose);
        }
    }
}
