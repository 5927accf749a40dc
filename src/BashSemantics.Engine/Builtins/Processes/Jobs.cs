using BashSemantics.Engine.Execution;
using BashSemantics.Engine.Expansion;
using BashSemantics.Engine.Platform;
using BashSemantics.Engine.State;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Builtins;

/// <summary><c>jobs</c>: lists background jobs. One that has ended is listed once.</summary>
internal sealed class Jobs() : Builtin("jobs [-lnprs] [jobspec ...] or jobs -x command [args]")
{
    public override int Run(Invocation call)
    {
        if (!call.TryParseOptions("lnprsx", out BuiltinOptions options))
        {
            return Status.Misuse;
        }

        if (options.Has('x'))
        {
            return options.Letters.AsSpan(0, options.Letters.IndexOf('x', StringComparison.Ordinal)).ContainsAny("lnp")
                ? call.Fail("no other options allowed with `-x'")
                : RunWithIds(call);
        }

        JobTable table = call.Shell.Jobs;
        table.RetireKilled();
        char form = options.LastOf("lnp"), state = options.LastOf("rs");
        IEnumerable<Job?> chosen = call.Operands.Count > 0
            ? call.Operands.Select(spec => JobSpec.Find(call, table.Visible, spec))
            : table.Visible.Where(job => state == '\0' || (!job.IsDone && job.IsStopped == (state == 's')));
        List<Job> ended = [];
        int status = Status.Success;
        foreach (Job? job in chosen)
        {
            if (job is null)
            {
                status = Status.Failure;
                continue;
            }

            bool isDone = job.IsDone;
            if (form == 'p')
            {
                call.WriteLine(Integers.ToText(job.Processes[0].Id));
            }
            else if (form != 'n' || isDone || !job.WasListed)
            {
                call.WriteLine(Describe(call.Shell, job, isDone, withIds: form == 'l'));
                job.WasListed = true;
                if (isDone)
                {
                    ended.Add(job);
                }
            }
        }

        ended.ForEach(table.Retire);
        return status;
    }

    private static string Describe(Shell shell, Job job, bool isDone, bool withIds)
    {
        string head = $"[{job.Number}]{shell.Jobs.Marker(job)} ", state = $"{StateOf(shell, job, isDone),-24}";
        string tail = isDone || job.IsStopped ? "" : " &";
        if (job.Directory != shell.WorkingDirectory)
        {
            tail += $"  (wd: {TildePlan.Abbreviate(shell, job.Directory)})";
        }

        if (!withIds)
        {
            return $"{head} {state}{job.Text}{tail}";
        }

        IEnumerable<string> stages = job.Processes.Zip(job.StageTexts, (process, text) =>
            process == job.Processes[0] ? $"{head}{process.Id,5} {state}{text}" : $"     {process.Id,5} {"",22}| {text}");
        return string.Join('\n', stages) + tail;
    }

    private static string StateOf(Shell shell, Job job, bool isDone) => (isDone ? job.Processes[^1].Exit : null) switch
    {
        null => job.IsStopped ? "Stopped" : "Running",
        { Signal: not 0 and int signal } => Signals.Description(signal),
        { Code: 0 } => "Done",
        { Code: int code } => shell.Is(SetOptions.Posix) ? $"Done({code})" : $"Exit {code}",
    };

    private static int RunWithIds(Invocation call)
    {
        LimitException.ProbeStack();
        string[] words = [.. call.Operands.Select(word =>
            word is ['%', ..] && JobSpec.Matches(call.Shell.Jobs, call.Shell.Jobs.Visible, word) is [Job job]
                ? Integers.ToText(job.HasJobControl ? job.Processes[0].Id : call.Shell.MainProcess.Id)
                : word)];
        return words.Length == 0 ? Status.Success : CommandTarget.Find(call.Shell, words[0]).Run(call.Shell, new CommandCall(words));
    }
}

/// <summary><c>disown</c>: forgets jobs. The shell sends no SIGHUP when it ends, so <c>-h</c> has nothing to change.</summary>
internal sealed class Disown() : Builtin("disown [-h] [-ar] [jobspec ... | pid ...]")
{
    public override int Run(Invocation call)
    {
        if (!call.TryParseOptions("ahr", out BuiltinOptions options))
        {
            return Status.Misuse;
        }

        JobTable table = call.Shell.Jobs;
        List<Job?> chosen = call.Operands.Count switch
        {
            > 0 => [.. call.Operands.Select(word => JobSpec.FindListed(call, word))],
            _ when options.Has('r') => [.. table.All.Where(job => !job.IsDone && !job.IsStopped)],
            _ when options.Has('a') => [.. table.All],
            _ => [JobSpec.Find(call, table.All, null)],
        };
        if (!options.Has('h'))
        {
            foreach (Job job in chosen.OfType<Job>())
            {
                table.Disown(job);
            }
        }

        return Status.Of(!chosen.Contains(null));
    }
}
