namespace BashSemantics.Utilities.Framework;

internal static class Clock
{
    public const long NanosecondsPerSecond = 1_000_000_000;

    /// <summary>Nanoseconds since 1970.</summary>
    public static long Now => (DateTime.UtcNow - DateTime.UnixEpoch).Ticks * 100;

    public static void Sleep(double seconds, CancellationToken cancellation)
    {
        for (double left = Math.Ceiling(seconds * 1000); left > 0 && !cancellation.IsCancellationRequested; left -= int.MaxValue)
        {
            cancellation.WaitHandle.WaitOne((int)Math.Min(left, int.MaxValue));
        }

        cancellation.ThrowIfCancellationRequested();
    }
}
