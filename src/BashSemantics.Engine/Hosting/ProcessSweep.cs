using BashSemantics.Engine.Platform;
using BashSemantics.Engine.State;

namespace BashSemantics.Engine.Hosting;

/// <summary>Ends what a call or a session has left running.</summary>
internal static class ProcessSweep
{
    /// <summary>How long traps have to clean up after a signal.</summary>
    public static TimeSpan UsualGrace => TimeSpan.FromSeconds(2);

    /// <summary>How long what has been killed may take to go.</summary>
    public static TimeSpan LongestDeath => TimeSpan.FromSeconds(2);

    /// <summary>Sends the signal, kills whatever outlasts the grace, and waits for it to go.</summary>
    /// <param name="group">Null for every group.</param>
    public static void End(ProcessTable table, ProcessGroup? group, int signal, TimeSpan grace)
    {
        AdoptDescendants(table, group);
        table.SignalAll(group, signal);
        WaitUntilEmpty(table, group, (int)grace.TotalMilliseconds);

        AdoptDescendants(table, group);

        // Again and again, as a job may start another while it is being killed.
        long deadline = Blocking.Deadline(LongestDeath);
        do
        {
            group?.IsKilled = true;
            table.SignalAll(group, Signals.Kill);
        }
        while (!WaitUntilEmpty(table, group, Blocking.Slice) && Blocking.Remaining(deadline) > 0);
    }

    /// <summary>Call before signalling programs, as nothing ties their children to them once they have ended.</summary>
    public static void AdoptDescendants(ProcessTable table, ProcessGroup? group)
    {
        HashSet<int> programs = [.. table.Running(group).Where(process => process is not LogicalProcess).Select(process => process.Id)];
        foreach (IChildProcess descendant in programs.Count == 0 ? [] : HostPlatform.Current.Processes.FindDescendants(programs))
        {
            table.Add(descendant, group ?? new ProcessGroup());
        }
    }

    public static bool WaitUntilEmpty(ProcessTable table, ProcessGroup? group, int milliseconds) =>
        SpinWait.SpinUntil(() => table.Running(group).Count == 0, milliseconds);
}
