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
}

/// <summary>
/// The programs and threads that one session has running, so that <c>kill</c> can find them and the host can stop them.
/// A subshell that runs on its parent's thread is reached through the parent.
/// </summary>
internal sealed class ProcessTable
{
    /// <summary>Above any id that Linux, macOS or Windows gives out in practice.</summary>
    public const int FirstLogicalId = 1 << 30;

    private const int SweepInterval = 64;

    private readonly List<Member> members = [];

    /// <summary>A random start keeps the ids of concurrent sessions and hosts apart, so <c>/tmp/x.$$</c> is unique.</summary>
    private int lastId = Random.Shared.Next(FirstLogicalId);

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

    public void Add(IChildProcess process, ProcessGroup group)
    {
        lock (members)
        {
            members.Add(new Member(process, group));
        }

        if (group.IsKilled)
        {
            process.Signal(Signals.Kill);
        }
    }

    public void Remove(IChildProcess process)
    {
        lock (members)
        {
            members.RemoveAll(member => member.Process == process);
        }
    }

    public IChildProcess? Find(int id)
    {
        foreach (IChildProcess process in Running(group: null))
        {
            if ((process is LogicalProcess logical ? logical.FindInForeground(id) : process.Id == id ? process : null) is { } found)
            {
                return found;
            }
        }

        return null;
    }

    /// <param name="group">Null for every group.</param>
    public List<IChildProcess> Running(ProcessGroup? group)
    {
        lock (members)
        {
            members.RemoveAll(member => member.Process.Exit is not null);
            return members.FindAll(member => group is null || member.Group == group).ConvertAll(member => member.Process);
        }
    }

    /// <param name="group">Null for every group.</param>
    /// <param name="sparesPrograms">True if the real processes have had the signal already.</param>
    public void SignalAll(ProcessGroup? group, int signal, bool sparesPrograms = false)
    {
        foreach (IChildProcess process in Running(group))
        {
            if (process is LogicalProcess logical)
            {
                logical.SignalForeground(signal);
            }
            else if (!sparesPrograms)
            {
                process.Signal(signal);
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

    private sealed record Member(IChildProcess Process, ProcessGroup Group);
}
