using System.Diagnostics;

namespace BashSemantics.Engine.Platform;

/// <summary>Waits that see cancellation.</summary>
internal static class Blocking
{
    /// <summary>The longest that a wait which cannot be woken goes without a look at its token, in milliseconds.</summary>
    public const int Slice = 40;

    public const long Never = long.MaxValue;

    /// <summary>When a timeout ends, on the clock of <see cref="Remaining"/>. A negative timeout never does.</summary>
    public static long Deadline(TimeSpan timeout) =>
        timeout < TimeSpan.Zero ? Never : Stopwatch.GetTimestamp() + (long)(timeout.TotalSeconds * Stopwatch.Frequency);

    public static long Deadline(int milliseconds) => Deadline(TimeSpan.FromMilliseconds(milliseconds));

    /// <summary>In milliseconds, rounded up. <c>TickCount64</c> will not do as the clock: it moves in steps of 4 to 16.</summary>
    public static int Remaining(long deadline) =>
        (int)Math.Clamp(Math.Ceiling((deadline - Stopwatch.GetTimestamp()) * 1000.0 / Stopwatch.Frequency), 0, int.MaxValue);

    /// <summary>Waits for a pulse on a monitor that the caller holds. It may return early, so callers loop.</summary>
    public static void Wait(object gate, CancellationToken cancellation, long deadline = Never)
    {
        CancellationTokenRegistration registration = cancellation.UnsafeRegister(Wake, gate);
        try
        {
            cancellation.ThrowIfCancellationRequested();
            Monitor.Wait(gate, Remaining(deadline));
        }
        finally
        {
            // Dispose would wait for a running callback, which waits for the monitor.
            registration.Unregister();
        }

        cancellation.ThrowIfCancellationRequested();
    }

    /// <summary>Takes a monitor whose holder may be blocked.</summary>
    public static void Enter(object gate, CancellationToken cancellation)
    {
        while (!Monitor.TryEnter(gate, Slice))
        {
            cancellation.ThrowIfCancellationRequested();
        }
    }

    private static void Wake(object? gate)
    {
        lock (gate!)
        {
            Monitor.PulseAll(gate);
        }
    }
}
