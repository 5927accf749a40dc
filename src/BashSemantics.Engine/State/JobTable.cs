using BashSemantics.Engine.Platform;

namespace BashSemantics.Engine.State;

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

    /// <summary><c>%+</c>: the job that was stopped last, or else the one that started last.</summary>
    public Job? Current { get; private set; }

    /// <summary><c>%-</c></summary>
    public Job? Previous { get; private set; }

    public JobTable? ForSubshell(ShellState child) =>
        Visible.Count == 0 ? null : new JobTable(child, [.. Visible]) { Current = Current, Previous = Previous };

    public string Marker(Job job)
    {
        if (job == Current)
        {
            return "+";
        }

        return job == Previous ? "-" : " ";
    }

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
            job.Directory = shell.WorkingDirectory;
            job.HasJobControl = shell.Is(SetOptions.Monitor);
            jobs.Add(job);
            MakeCurrent(jobs.FindLast(old => old.IsStopped) ?? job);
        }
    }

    /// <summary>Takes a finished job off the list. <c>wait PID</c> can still give its status.</summary>
    public void Retire(Job job)
    {
        if (Unlist(job))
        {
            ReportDeath(job);
            job.CleanUp?.Invoke(shell);
            Remember(job);
        }
    }

    /// <summary>A job that a signal ended is never listed: the shell has already said what there is to say.</summary>
    public void RetireKilled() => jobs.FindAll(job => job.IsDone && job.Processes[^1].Exit?.Signal != 0).ForEach(Retire);

    public void Disown(Job job)
    {
        job.IsDisowned = Unlist(job);
        Remember(job);
    }

    /// <summary>Returns whether the job was listed.</summary>
    private bool Unlist(Job job)
    {
        bool removed = jobs.Remove(job);
        if (removed && (job == Current || job == Previous))
        {
            MakeCurrent(Newest(except: null));
        }

        return removed;
    }

    public void Signal(Job job, int signal)
    {
        // A stopped job has to run in order to end.
        bool wakes = job.IsStopped && signal is Signals.Terminate or Signals.Hangup;
        if (job.Group is { } group)
        {
            group.Signal(signal);
        }
        else
        {
            Array.ForEach(job.Processes, process => process.Signal(signal));
        }

        NoteSignal(job, signal);
        if (wakes)
        {
            Signal(job, Signals.Continue);
        }
    }

    /// <summary>Only job control tells stopped jobs from running ones.</summary>
    public void NoteSignal(Job job, int signal)
    {
        if (job.HasJobControl && (signal == Signals.Kill || signal == Signals.Continue || Signals.Stops(signal)))
        {
            job.StopSignal = Signals.Stops(signal) ? signal : 0;
            job.WasListed = false;
            MakeCurrent(job.IsStopped ? job : Newest(except: null));
        }
    }

    public void ForgetStatuses() => unlisted.Clear();

    /// <summary>The newest, as the system uses an id again.</summary>
    public Job? FindByProcess(long id) =>
        unlisted.Concat(jobs).LastOrDefault(job => Array.Exists(job.Processes, process => HasId(process, id)));

    /// <summary>Asking a logical process for its id would give it one.</summary>
    private static bool HasId(IChildProcess process, long id) =>
        id != 0 && (process is LogicalProcess logical ? logical.KnownId : process.Id) == id;

    private Job? Newest(Job? except) =>
        jobs.FindLast(job => job != except && job.IsStopped) ?? jobs.FindLast(job => job != except && !job.IsDone);

    private void MakeCurrent(Job? job)
    {
        Current = job;
        Previous = Newest(except: job);
    }

    private void ReportDeath(Job job)
    {
        if (job.Processes[^1].Exit?.Signal is int signal and not (0 or Signals.Interrupt or Signals.Pipe or Signals.Terminate)
            && shell.Traps[signal] is null && !shell.Process.Group.IsKilled)
        {
            shell.Report($"{job.Processes[0].Id,5} {Signals.Description(signal),-24}{job.Text}");
        }
    }

    private void Remember(Job job)
    {
        unlisted.Enqueue(job);
        if (unlisted.Count > MostRemembered)
        {
            unlisted.Dequeue();
        }
    }
}
