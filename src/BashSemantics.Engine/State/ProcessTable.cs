using BashSemantics.Engine.Platform;

namespace BashSemantics.Engine.State;

/// <summary>Everything that one call from the host started, as a process group is for Ctrl+C.</summary>
internal sealed class ProcessGroup
{
    private volatile bool isKilled;

    public bool IsKilled
    {
        get => isKilled;
        set => isKilled = value;
    }

    /// <summary>The limit that one of the group's threads went past, or a bug of ours there. Either kills the group.</summary>
    public Exception? Failure { get; set; }

    /// <summary>Whether the shell has said so on its standard error.</summary>
    public bool IsFailureReported { get; set; }

    /// <summary>On Windows, how often in a row a script has tried to trim a name off a bare <c>C:</c>.</summary>
    public int IdleDriveTrims { get; set; }

    /// <summary>Whether a real program has started, whose text may be in another encoding.</summary>
    public bool HasRunProgram { get; set; }
}

/// <summary>
/// The programs and threads that one session has running, so that <c>kill</c> can find them and the host can stop them.
/// A subshell that runs on its parent's thread is reached through the parent.
/// </summary>
/// <param name="system">Null if no id is to be real.</param>
internal sealed class ProcessTable(IProcesses? system = null)
{
    /// <summary>Above any id that Linux, macOS or Windows gives out in practice.</summary>
    public const int FirstLogicalId = 1 << 30;

    private const int SweepInterval = 64;

    private readonly List<Member> members = [];

    /// <summary>A random start keeps the ids of concurrent sessions and hosts apart, so <c>/tmp/x.$$</c> is unique.</summary>
    private int lastId = Random.Shared.Next(FirstLogicalId);
    private int programActivity;

    public IProcesses? System => system;

    /// <summary>Changes whenever a real program has started or ended. Only those send real signals that must not come late.</summary>
    public int ProgramActivity => Volatile.Read(ref programActivity);

    public int NextId() => FirstLogicalId | (Interlocked.Increment(ref lastId) & (FirstLogicalId - 1));

    /// <summary>Call before starting what will be added.</summary>
    public void CheckRoom(ShellLimits limits)
    {
        lock (members)
        {
            if (members.Count >= limits.LiveJobs || (members.Count + 1) % SweepInterval == 0)
            {
                members.RemoveAll(member => member.Process.Exit is not null);
                limits.CheckJobs(members.Count + 1);
            }
        }
    }

    /// <param name="jobGroup">For a real program; a logical process knows its own.</param>
    public void Add(IChildProcess process, ProcessGroup group, JobGroup? jobGroup = null)
    {
        NoteActivity(process);
        lock (members)
        {
            members.Add(new Member(process, group, jobGroup));
        }

        if (group.IsKilled)
        {
            process.Signal(Signals.Kill);
        }
    }

    public void Remove(IChildProcess process)
    {
        NoteActivity(process);
        lock (members)
        {
            members.RemoveAll(member => member.Process == process);
        }
    }

    /// <summary>It gives no process an id that has none yet.</summary>
    public IChildProcess? Find(int id) =>
        Everything().Find(member => (member.Process is LogicalProcess logical ? logical.KnownId : member.Process.Id) == id)?.Process;

    public JobGroup? FindJobGroup(int id) => Everything().Find(member => member.JobGroup?.HasId(id) == true)?.JobGroup;

    /// <summary>Subshells come after the shell that waits for them.</summary>
    public List<IChildProcess> MembersOf(JobGroup group) =>
        Everything().FindAll(member => member.JobGroup == group).ConvertAll(member => member.Process);

    /// <param name="group">Null for every group.</param>
    public List<IChildProcess> Running(ProcessGroup? group) => RunningMembers(group).ConvertAll(member => member.Process);

    /// <param name="group">Null for every group.</param>
    /// <param name="sparesPrograms">True if the real processes in the host's process group have had the signal already.</param>
    public void SignalAll(ProcessGroup? group, int signal, bool sparesPrograms = false)
    {
        foreach (Member member in RunningMembers(group))
        {
            if (member.Process is LogicalProcess logical)
            {
                logical.SignalForeground(signal);
            }
            else if (!sparesPrograms || (member.JobGroup is not null && system?.HasGroups == true))
            {
                member.Process.Signal(signal);
            }
        }
    }

    /// <summary><c>kill 0</c> in the shell that the host started, which does not reach jobs that have a group of their own.</summary>
    public void SignalOutsideJobGroups(ProcessGroup group, int signal)
    {
        foreach (Member member in Everything().FindAll(member => member.Group == group && member.JobGroup is null))
        {
            if (member.Process is LogicalProcess logical)
            {
                logical.SignalAlone(signal);
            }
            else
            {
                member.Process.Signal(signal);
            }
        }
    }

    /// <summary>Ends the group's processes, and any that they are just starting.</summary>
    public void Kill(ProcessGroup group)
    {
        group.IsKilled = true;
        SignalAll(group, Signals.Kill);
    }

    /// <summary>Kills the group for a limit or a bug. Only the first counts, as thousands of threads may meet the same one.</summary>
    public void Fail(ProcessGroup group, Exception failure)
    {
        group.Failure ??= failure;
        if (!group.IsKilled)
        {
            Kill(group);
        }
    }

    private void NoteActivity(IChildProcess process)
    {
        if (process is not LogicalProcess)
        {
            Interlocked.Increment(ref programActivity);
        }
    }

    private List<Member> RunningMembers(ProcessGroup? group)
    {
        lock (members)
        {
            members.RemoveAll(member => member.Process.Exit is not null);
            return members.FindAll(member => group is null || member.Group == group);
        }
    }

    /// <summary>All that runs, with the subshells that have no thread of their own.</summary>
    private List<Member> Everything()
    {
        List<Member> all = [];
        foreach (Member member in RunningMembers(group: null))
        {
            if (member.Process is LogicalProcess logical)
            {
                all.AddRange(logical.WithForeground().Select(inner => new Member(inner, member.Group, inner.JobGroup)));
            }
            else
            {
                all.Add(member);
            }
        }

        return all;
    }

    private sealed record Member(IChildProcess Process, ProcessGroup Group, JobGroup? JobGroup);
}
