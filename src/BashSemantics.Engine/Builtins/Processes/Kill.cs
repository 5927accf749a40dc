using BashSemantics.Engine.Execution;
using BashSemantics.Engine.Platform;
using BashSemantics.Engine.State;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Builtins;

/// <summary><c>kill</c>: signals jobs, shells in this process and real processes, but never the host.</summary>
internal sealed class Kill() : Builtin("kill [-s sigspec | -n signum | -sigspec] pid | jobspec ... or kill -l [sigspec]")
{
    public override int Run(Invocation call)
    {
        ArraySegment<string> words = call.Operands;
        string? spec = null;
        bool lists = false;
        while (words.Count > 0 && words[0] is ['-', _, ..] word && (spec is null || word is "--" or "-l" or "-s" or "-n"))
        {
            words = words[1..];
            if (word is "--help" or "-?")
            {
                return word == "-?" ? call.Misuse() : call.ShowHelp();
            }

            if (word == "--")
            {
                break;
            }

            if (word is "-s" or "-n" && words.Count == 0)
            {
                return call.Fail($"{word}: option requires an argument");
            }

            lists |= word is "-l" or "-L";
            (spec, words) = word switch
            {
                "-l" or "-L" => (spec, words),
                "-s" or "-n" => (words[0], words[1..]),
                ['-', 's', > '9', ..] or ['-', 'n', >= '0' and <= '9', ..] => (word[2..], words),
                _ => (word[1..], words),
            };
        }

        int signal = IsMisspelled(call, spec) ? -1 : Signals.Parse(spec ?? "TERM"), status = Status.Success;
        if (lists ? words.Count == 0 : signal < 0 || words.Count == 0)
        {
            return lists ? List(call) : signal < 0 ? call.Fail($"{spec}: invalid signal specification") : call.Misuse();
        }

        bool reachedAny = false;
        foreach (string word in words)
        {
            int result = lists ? Translate(call, word) : Send(call, word, signal);
            (status, reachedAny) = (status | result, reachedAny || result == Status.Success);
        }

        return lists ? status : Status.Of(reachedAny);
    }

    /// <summary>POSIX has no <c>SIG</c> in front of a name.</summary>
    private static bool IsMisspelled(Invocation call, string? name) =>
        call.Shell.Is(SetOptions.Posix) && name?.StartsWith("SIG", StringComparison.OrdinalIgnoreCase) == true;

    private static int List(Invocation call) => call.Shell.Is(SetOptions.Posix)
        ? call.WriteLine(string.Join(' ', Enumerable.Range(1, Signals.Last).Select(Signals.Name).OfType<string>()))
        : call.Write(Trap.SignalTable());

    /// <summary>A name gives its number; a number, or the status of a process that it killed, gives the name.</summary>
    private static int Translate(Invocation call, string word)
    {
        if (word is "32" or "33")
        {
            // The C library keeps these two for itself, and they have no names.
            return Status.Success;
        }

        string? other = Integers.TryParse(word, out long number)
            ? number is >= 0 and < 256 ? Signals.Name((int)(number > 128 ? number - 128 : number)) : null
            : TrapTable.Parse(word) is >= 0 and int signal && !IsMisspelled(call, word) ? Integers.ToText(signal) : null;
        return other is null ? call.Fail($"{word}: invalid signal specification") : call.WriteLine(other);
    }

    private static int Send(Invocation call, string word, int signal)
    {
        Shell shell = call.Shell;
        shell.Output.Flush();
        if (word is ['%', ..])
        {
            if (JobSpec.Find(call, shell.Jobs.Visible, word) is not { } job)
            {
                return Status.Failure;
            }

            shell.Jobs.Signal(job, signal);
            return Status.Success;
        }

        if (!Integers.TryParse(word, out long id) || Math.Abs(Math.Max(id, -long.MaxValue)) > int.MaxValue)
        {
            return call.Fail(word.Length == 0 ? "`': not a pid or valid job spec" : $"{word}: arguments must be process or job IDs");
        }

        if (Send(shell, (int)id, signal) is not Errno.None and Errno error)
        {
            return call.Fail($"({id}) - {error.Message()}");
        }

        if (shell.Is(SetOptions.Monitor) && shell.Jobs.FindByProcess(Math.Abs(id)) is { } owner)
        {
            shell.Jobs.NoteSignal(owner, signal);
        }

        return Status.Success;
    }

    private static Errno Send(Shell shell, int id, int signal)
    {
        ProcessTable table = shell.Process.Table;
        if (!shell.Runtime.OwnsProcess && (id == 0 || id == -shell.MainProcess.Id))
        {
            table.SignalAll(shell.Process.Group, signal);
            return Errno.None;
        }

        // A job's id also names its group, as it does under `set -m`.
        IChildProcess? known = FindAncestor(shell.Process, id) ?? table.Find(id < 0 && shell.Is(SetOptions.Monitor) ? -id : id);
        if (known is LogicalProcess logical)
        {
            logical.Signal(signal, sender: shell.Process);
        }
        else
        {
            known?.Signal(signal);
        }

        return known is not null ? Errno.None
            : Math.Abs(id) >= ProcessTable.FirstLogicalId ? Errno.NoSuchProcess
            : !shell.Runtime.OwnsProcess && shell.Platform.Processes.ReachesHost(id) ? (signal == 0 ? Errno.None : Errno.NotPermitted)
            : shell.Platform.Processes.Signal(id, signal);
    }

    private static LogicalProcess? FindAncestor(LogicalProcess? process, int id)
    {
        while (process is not null && !(process.HasId && process.Id == id && process.Exit is null))
        {
            process = process.Parent;
        }

        return process;
    }
}
