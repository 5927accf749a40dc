namespace BashSemantics.Engine.Hosting.Calls;

/// <summary>A one-shot timer that can be paused. Its owner does the locking.</summary>
internal sealed class Alarm : IDisposable
{
    private readonly Timer timer;
    private TimeSpan left;
    private long runningSince;

    /// <param name="fail">Told of whatever escapes from the work, which would otherwise end the host.</param>
    public Alarm(TimeSpan delay, Action work, Action<Exception> fail)
    {
        timer = new Timer(_ => Ring(work, fail));
        Set(delay);
    }

    public void Set(TimeSpan delay)
    {
        left = delay;
        Resume();
    }

    public void Pause()
    {
        timer.Change(Timeout.InfiniteTimeSpan, Timeout.InfiniteTimeSpan);
        left -= TimeSpan.FromMilliseconds(Environment.TickCount64 - runningSince);
    }

    public void Resume()
    {
        runningSince = Environment.TickCount64;
        timer.Change(left > TimeSpan.Zero ? left : TimeSpan.Zero, Timeout.InfiniteTimeSpan);
    }

    public void Dispose() => timer.Dispose();

    private static void Ring(Action work, Action<Exception> fail)
    {
        try
        {
            work();
        }
        catch (Exception failure)
        {
            try
            {
                fail(failure);
            }
            catch (OutOfMemoryException)
            {
                // There was no room to end the call with, and its own threads are about to find the same.
            }
        }
    }
}
