using BashSemantics.Engine.Platform;

namespace BashSemantics.Engine.Hosting;

/// <summary>Lets one user at a time into a session, as often as it likes. Others wait their turn.</summary>
internal sealed class SessionGate
{
    /// <summary>The holder may be waiting for the one who waits, so waiting has an end.</summary>
    private const int PatienceSeconds = 30;

    private object? holder;
    private int entries;

    public void Enter(object user, CancellationToken cancellation)
    {
        lock (this)
        {
            while (holder is not null && holder != user)
            {
                long deadline = Blocking.Deadline(TimeSpan.FromSeconds(PatienceSeconds));
                Blocking.Wait(this, cancellation, deadline);
                if (holder is not null && Blocking.Remaining(deadline) <= Blocking.Slice)
                {
                    throw new HostException(
                        HostError.SessionBusy,
                        $"Another thread has been using the bash session for {PatienceSeconds} seconds. Give each its own copy.");
                }
            }

            holder = user;
            entries++;
        }
    }

    public bool TryEnter(object user)
    {
        lock (this)
        {
            if (holder is not null && holder != user)
            {
                return false;
            }

            holder = user;
            entries++;
            return true;
        }
    }

    public void Exit()
    {
        lock (this)
        {
            if (--entries == 0)
            {
                holder = null;
                Monitor.PulseAll(this);
            }
        }
    }
}
