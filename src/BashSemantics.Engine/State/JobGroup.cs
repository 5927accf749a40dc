using BashSemantics.Engine.Platform;

namespace BashSemantics.Engine.State;

/// <summary>
/// The process group of a job under <c>set -m</c>, or of <c>timeout</c>. Its shells and utilities are found in the table. Its
/// programs are in a real group where the OS has them, so that a signal also reaches what those have started.
/// </summary>
internal sealed class JobGroup(LogicalProcess leader)
{
    /// <summary>0 until a program has started.</summary>
    private int realId;

    public LogicalProcess Leader => leader;

    /// <summary>Whether the leader starts one command and only waits, so that the command may as well lead the real group.</summary>
    public bool LeaderOnlyWaits { get; init; }

    public bool HasId(int id) => id == leader.KnownId || id == realId;

    /// <param name="parent">The member that starts it.</param>
    public Errno StartProgram(IProcesses system, LogicalProcess parent, ProgramStart start, out IChildProcess? child)
    {
        if (!system.HasGroups)
        {
            return system.Start(start, out child);
        }

        // The real group should have the leader's id, which is what scripts name it by.
        bool mayLead = parent == leader && (LeaderOnlyWaits || leader.MayBecomeProgram);
        int leadersId = mayLead ? leader.KnownId : leader.Id;
        lock (this)
        {
            int group = realId != 0 ? realId : leadersId;
            bool exists = group != 0 && system.Signal(-group, 0) == Errno.None;
            child = null;
            Errno error = exists ? system.Start(start with { Group = group }, out child) : Errno.NotPermitted;
            if (error == Errno.NotPermitted)
            {
                error = system.Start(start with { Group = ProgramStart.NewGroup }, out child);
                group = child?.Id ?? realId;
            }

            realId = group;
            if (parent.FatalSignal != 0)
            {
                child?.Signal(parent.FatalSignal);
            }

            return error;
        }
    }

    /// <param name="spared">A member that does not get it.</param>
    public void Signal(int signal, LogicalProcess? spared = null)
    {
        IProcesses? system = leader.Table.System;
        foreach (IChildProcess member in leader.Table.MembersOf(this))
        {
            if (member is LogicalProcess logical)
            {
                if (logical != spared && !logical.IsReplaced)
                {
                    logical.SignalAlone(signal);
                }
            }
            else if (system?.HasGroups != true)
            {
                member.Signal(signal);
            }
        }

        lock (this)
        {
            if (realId == 0 || system is null)
            {
                return;
            }

            if (leader.StandIn is { } standIn && standIn.Id == realId && signal != 0)
            {
                standIn.Mute(signal, () => system.Signal(-realId, signal));
            }
            else
            {
                system.Signal(-realId, signal);
            }
        }
    }
}
