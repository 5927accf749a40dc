using BashSemantics.Engine.Platform;
using BashSemantics.Engine.Syntax;

namespace BashSemantics.Engine.State;

/// <summary>A command that runs in the background: one process, or the stages of a pipeline.</summary>
/// <param name="number">What <c>%n</c> names; 0 for a process substitution, which only <c>wait $!</c> knows.</param>
internal sealed class Job(int number, IChildProcess[] processes, Command command, bool pipeFail)
{
    public int Number { get; } = number;

    public IChildProcess[] Processes { get; } = processes;

    public string Text => CommandPrinter.Print(command);

    public bool IsDone => Array.TrueForAll(Processes, process => process.Exit is not null);

    /// <summary>Runs in the shell that started the job, once it notices the end.</summary>
    public Action<ShellState>? CleanUp { get; init; }

    public ExitState Wait(CancellationToken cancellation)
    {
        ExitState result = default;
        foreach (IChildProcess process in Processes)
        {
            ExitState exit = process.Wait(cancellation);
            result = exit.Status != 0 || !pipeFail ? exit : result;
        }

        return result;
    }
}

/// <summary>One shell's background jobs, and the statuses of those that it has finished with.</summary>
internal sealed class JobTable(ShellState shell, List<Job>? inherited = null)
{
    private const int MostListed = 256, MostRemembered = 4096;
    private readonly List<Job> jobs = [];
    private readonly Queue<Job> unlisted = new();

    /// <summary>Oldest first.</summary>
    public IReadOnlyList<Job> All => jobs;

    /// <summary>What <c>jobs</c> shows: in <c>$(jobs -p)</c> the parent's, although the subshell cannot wait for them.</summary>
    public IReadOnlyList<Job> Visible => jobs.Count == 0 && inherited is not null ? inherited : jobs;

    /// <summary>The process substitution that <c>$!</c> names, if it names one.</summary>
    public Job? LastSubstitution => unlisted.LastOrDefault(job => job.Number == 0 && job.Processes[0] == shell.LastBackground);

    public int NextNumber => jobs.Count == 0 ? 1 : jobs[^1].Number + 1;

    public JobTable? ForSubshell(ShellState child) => Visible.Count == 0 ? null : new JobTable(child, [.. Visible]);

    public void Add(Job job)
    {
        if (jobs.Count >= MostListed && jobs.Count % MostListed == 0)
        {
            jobs.FindAll(old => old.IsDone).ForEach(Retire);
        }

        if (job.Number == 0)
        {
            Remember(job);
        }
        else
        {
            jobs.Add(job);
        }
    }

    /// <summary>Takes a finished job off the list. <c>wait PID</c> can still give its status.</summary>
    public void Retire(Job job)
    {
        if (jobs.Remove(job))
        {
            job.CleanUp?.Invoke(shell);
            Remember(job);
        }
    }

    public void Disown(Job job) => jobs.Remove(job);

    public void ForgetStatuses() => unlisted.Clear();

    public Job? FindByProcess(long id) =>
        jobs.Concat(unlisted).LastOrDefault(job => Array.Exists(job.Processes, process => process is not LogicalProcess { HasId: false } && process.Id == id));

    private void Remember(Job job)
    {
        unlisted.Enqueue(job);
        if (unlisted.Count > MostRemembered)
        {
            unlisted.Dequeue();
        }
    }
}
