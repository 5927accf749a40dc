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

            switch (word)
            {
                case "-l" or "-L":
                    lists = true;
                    break;
                case "-s" or "-n" when words.Count == 0:
                    return call.Fail($"{word}: option requires an argument");
                case "-s" or "-n":
                    spec = words[0];
                    words = words[1..];
                    break;
                case ['-', 's', > '9', ..] or ['-', 'n', >= '0' and <= '9', ..]:
                    spec = word[2..];
                    break;
                default:
                    spec = word[1..];
                    break;
            }
        }

        return lists ? List(call, words) : SendToEach(call, words, spec ?? "TERM");
    }

    /// <summary>POSIX has no <c>SIG</c> in front of a name.</summary>
    private static bool IsMisspelled(Invocation call, string name) =>
        call.Shell.Is(SetOptions.Posix) && name.StartsWith("SIG", StringComparison.OrdinalIgnoreCase);

    private static int List(Invocation call, ArraySegment<string> words)
    {
        if (words.Count == 0)
        {
            return call.Shell.Is(SetOptions.Posix)
                ? call.WriteLine(string.Join(' ', Enumerable.Range(1, Signals.Last).Select(Signals.Name).OfType<string>()))
                : call.Write(Trap.SignalTable());
        }

        int status = Status.Success;
        foreach (string word in words)
        {
            status |= Translate(call, word);
        }

        return status;
    }

    /// <summary>A name gives its number; a number, or the status of a process that it killed, gives the name.</summary>
    private static int Translate(Invocation call, string word)
    {
        if (word is "32" or "33")
        {
            // The C library keeps these two for itself, and they have no names.
            return Status.Success;
        }

        string? other = Integers.TryParse(word, out long number) ? NameOf(number) : NumberOf(call, word);
        return other is null ? call.Fail($"{word}: invalid signal specification") : call.WriteLine(other);
    }

    private static string? NameOf(long number)
    {
        long signal = number > ExitState.SignalBase ? number - ExitState.SignalBase : number;
        return number is >= 0 and <= byte.MaxValue ? Signals.Name((int)signal) : null;
    }

    private static string? NumberOf(Invocation call, string name) =>
        TrapTable.Parse(name) is >= 0 and int signal && !IsMisspelled(call, name) ? Integers.ToText(signal) : null;

    private static int SendToEach(Invocation call, ArraySegment<string> words, string spec)
    {
        int signal = Signals.Parse(spec);
        if (signal < 0 || IsMisspelled(call, spec))
        {
            return call.Fail($"{spec}: invalid signal specification");
        }

        if (words.Count == 0)
        {
            return call.Misuse();
        }

        bool reachedAny = false;
        foreach (string word in words)
        {
            reachedAny |= Send(call, word, signal) == Status.Success;
        }

        return Status.Of(reachedAny);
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

        if (!Integers.TryParse(word, out long id) || id is < -int.MaxValue or > int.MaxValue)
        {
            return call.Fail(word.Length == 0 ? "`': not a pid or valid job spec" : $"{word}: arguments must be process or job IDs");
        }

        if (Send(shell, (int)id, signal) is not Errno.None and Errno error)
        {
            return call.Fail($"({id}) - {error.Message()}");
        }

        if (shell.Jobs.FindByProcess(Math.Abs(id)) is { } owner)
        {
            shell.Jobs.NoteSignal(owner, signal);
        }

        return Status.Success;
    }

    private static Errno Send(Shell shell, int id, int signal)
    {
        if (id <= 0)
        {
            return SendToGroup(shell, -id, signal);
        }

        switch (FindAncestor(shell.Process, id) ?? shell.Process.Table.Find(id))
        {
            case LogicalProcess logical:
                logical.Signal(signal, sender: shell.Process);
                return Errno.None;
            case { } child:
                child.Signal(signal);
                return Errno.None;
            default:
                return SendOutside(shell, id, signal);
        }
    }

    /// <param name="id">0 for the shell's own.</param>
    private static Errno SendToGroup(Shell shell, int id, int signal)
    {
        ProcessTable table = shell.Process.Table;
        if ((id == 0 ? shell.Process.JobGroup : table.FindJobGroup(id)) is { } group)
        {
            group.Signal(signal);
            return Errno.None;
        }

        if (!shell.Runtime.OwnsProcess && (id == 0 || id == shell.MainProcess.KnownId))
        {
            table.SignalOutsideJobGroups(shell.Process.Group, signal);
            return Errno.None;
        }

        // A stand-in leads a real group, though the shell that it stands for leads none.
        return id != 0 && table.Find(id) is LogicalProcess { StandIn: not null } ? Errno.NoSuchProcess : SendOutside(shell, -id, signal);
    }

    private static Errno SendOutside(Shell shell, int id, int signal)
    {
        if (Math.Abs(id) >= ProcessTable.FirstLogicalId)
        {
            return Errno.NoSuchProcess;
        }

        if (!shell.Runtime.OwnsProcess && shell.Platform.Processes.ReachesHost(id))
        {
            return signal == 0 ? Errno.None : Errno.NotPermitted;
        }

        return shell.Platform.Processes.Signal(id, signal);
    }

    private static LogicalProcess? FindAncestor(LogicalProcess? process, int id)
    {
        while (process is not null && !(process.KnownId == id && process.Exit is null))
        {
            process = process.Parent;
        }

        return process;
    }
}
