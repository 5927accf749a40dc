using BashSemantics.Engine.Execution;
using BashSemantics.Engine.Expansion;
using BashSemantics.Engine.Platform;
using BashSemantics.Engine.State;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Builtins;

/// <summary><c>history</c>: lists and edits the history, and moves it to and from files.</summary>
internal sealed class History() : Builtin("history [-c] [-d offset] [n] or history -anrw [filename] or history -ps arg [arg...]")
{
    public override int Run(Invocation call)
    {
        if (!call.TryParseOptions("acd:npsrw", out BuiltinOptions options))
        {
            return Status.Misuse;
        }

        if ("anrw".Count(options.Has) > 1)
        {
            return call.Fail("cannot use more than one of -anrw");
        }

        if (options.Has('c'))
        {
            call.Shell.History.Clear();
        }

        if (call.Operands.Count == 0 && options.LastOf("cps") != '\0')
        {
            return Status.Success;
        }

        if (options.Has('s'))
        {
            return Store(call);
        }

        if (options.Has('p'))
        {
            return Expand(call);
        }

        if (options.Value('d') is { } position)
        {
            return Delete(call, position);
        }

        return options.IsEmpty ? List(call) : UseFile(call, options.LastOf("anrw"));
    }

    private static int List(Invocation call)
    {
        Shell shell = call.Shell;
        HistoryList history = shell.History;
        if (!call.TryOptionalInteger(history.Count, out long count))
        {
            return Status.Failure;
        }

        int status = Status.Success;
        for (int i = history.Count - (int)Math.Abs(Math.Clamp(count, -history.Count, history.Count)); i < history.Count; i++)
        {
            string time = shell.Value("HISTTIMEFORMAT") is { } format ? PromptExpansion.FormatTime(shell, format, history[i].Time) : "";
            status |= call.WriteLine($"{history.FirstNumber + i,5}  {time}{history[i].Text}");
        }

        return status;
    }

    /// <summary><c>-s</c> and <c>-p</c> leave no entry of their own.</summary>
    private static void DropOwnEntry(HistoryList history)
    {
        if (history is { HasCurrentLine: true, EndsWithStored: false })
        {
            history.RemoveLast();
            history.HasCurrentLine = false;
        }
    }

    private static int Store(Invocation call)
    {
        if (HistoryRecorder.IsRecording(call.Shell))
        {
            DropOwnEntry(call.Shell.History);
        }

        HistoryRecorder.Add(call.Shell, string.Join(' ', call.Operands.ToArray()));
        call.Shell.History.EndsWithStored = true;
        return Status.Success;
    }

    private static int Expand(Invocation call)
    {
        DropOwnEntry(call.Shell.History);
        int status = Status.Success;
        foreach (string word in call.Operands)
        {
            status |= new HistoryExpansion(call.Shell, word).Expand(out _) is { } expanded
                ? call.WriteLine(expanded)
                : call.Fail($"{word}: history expansion failed");
        }

        return status;
    }

    /// <param name="positions">One, or a range such as <c>2-5</c> or <c>-3--1</c>.</param>
    private static int Delete(Invocation call, string positions)
    {
        HistoryList history = call.Shell.History;
        int dash = positions.Length > 1 ? positions.IndexOf('-', 1) : -1;
        string[] ends = dash < 0 ? [positions, positions] : [positions[..dash], positions[(dash + 1)..]];
        long[] indices = new long[ends.Length];
        for (int i = 0; i < ends.Length; i++)
        {
            if (!Integers.TryParse(ends[i], out long number))
            {
                return call.Fail($"{positions}: history position out of range");
            }

            indices[i] = number < 0 ? history.Count + number : number - history.FirstNumber;
        }

        if (Array.FindIndex(indices, index => index < 0 || index >= history.Count) is >= 0 and int wrong)
        {
            return call.Fail($"{ends[wrong]}: history position out of range");
        }

        if (indices[0] > indices[1])
        {
            return Status.Failure;
        }

        history.Remove((int)indices[0], (int)(indices[1] - indices[0] + 1));
        return Status.Success;
    }

    private static int UseFile(Invocation call, char action)
    {
        Shell shell = call.Shell;
        HistoryList history = shell.History;
        string path = call.Operands.FirstOrDefault() ?? shell.Value("HISTFILE") ?? TildePlan.ExpandStart(shell, "~/.history");
        if (shell.Is(SetOptions.Restricted) && call.Operands.Count > 0 && ProgramRunner.IsPath(shell.Platform, path))
        {
            return call.Fail($"{path}: restricted");
        }

        return action switch
        {
            'a' => Append(call, path),
            'w' => Status.Of(HistoryFile.Save(shell, path, history.Count, appends: false) == Errno.None),
            'r' => Status.Of(HistoryFile.Load(shell, path) == Errno.None),
            'n' => Status.Of(HistoryFile.Load(shell, path, skipped: history.SeenInFile) == Errno.None),
            _ => Status.Success,
        };
    }

    private static int Append(Invocation call, string path)
    {
        HistoryList history = call.Shell.History;
        int count = Math.Min(history.UnsavedCount, history.Count);
        if (count > 0 && HistoryFile.Save(call.Shell, path, count, appends: true) is not Errno.None and Errno error)
        {
            return call.Fail($"{path}: cannot create: {error.Message()}");
        }

        history.SeenInFile += count;
        history.UnsavedCount = 0;
        return Status.Success;
    }
}
