using BashSemantics.Engine.Platform;

namespace BashSemantics.Engine.State;

/// <summary>
/// The id of a <see cref="LogicalProcess"/>, chosen when someone first asks. While the process lives it is a real one: that of the
/// program which has taken its place, or else of an <see cref="IStandIn"/>. Otherwise it is a number that no real process has.
/// </summary>
internal sealed class ProcessIdentity(LogicalProcess owner)
{
    private volatile IStandIn? standIn;
    private volatile int id;
    private bool isOver, isBorrowed;
    private int activitySeen;

    /// <summary>0 until one is chosen.</summary>
    public int Known
    {
        get => id;
        init => id = value;
    }

    public IStandIn? StandIn => standIn;

    public int Choose()
    {
        lock (this)
        {
            if (id == 0)
            {
                standIn = isOver ? null : owner.Table.System?.StartStandIn(owner.Title, owner.Signal);
                id = standIn?.Id ?? owner.Table.NextId();
            }

            return id;
        }
    }

    /// <summary>A real program has taken the place of the process.</summary>
    public void PassTo(int program)
    {
        lock (this)
        {
            standIn?.Follow(program);
            if (id == 0)
            {
                id = program;
                isBorrowed = true;
            }
        }
    }

    /// <summary>Returns once the signals that programs have sent to the id have reached the process, or that is being ended.</summary>
    public void CatchUp()
    {
        int activity = owner.Table.ProgramActivity;
        if (standIn is not { } real || activity == activitySeen)
        {
            return;
        }

        activitySeen = activity;
        try
        {
            real.CatchUp(owner.Termination);
        }
        catch (OperationCanceledException)
        {
            // The process notices that by itself.
        }
    }

    /// <summary>A session outlives <c>exec</c> and SIGKILL. If its id has not, it gets another.</summary>
    public void Renew()
    {
        lock (this)
        {
            if (isBorrowed || standIn?.IsAlive == false)
            {
                standIn?.End();
                standIn = null;
                isBorrowed = false;
                id = 0;
            }
        }
    }

    /// <summary>On return the id names no process.</summary>
    public void End()
    {
        lock (this)
        {
            isOver = true;
            standIn?.End();
            standIn = null;
        }
    }
}
