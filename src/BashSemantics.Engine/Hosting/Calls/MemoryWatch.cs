using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Hosting.Calls;

/// <summary>
/// Notices a call that takes half of the memory that was free, as many values can while each stays within its limit. The heap does not
/// say who holds what, so all of its growth during the call counts.
/// </summary>
internal sealed class MemoryWatch
{
    /// <summary>On a machine that was short of memory anyway, a call that takes less than this is not to blame.</summary>
    private const long Modest = 1L << 30;

    private long lowest = long.MaxValue;

    public static TimeSpan Period => TimeSpan.FromMilliseconds(100);

    /// <summary>The error to end the call with, or null. The first look sets the baseline, so that short calls pay nothing.</summary>
    public LimitException? Look()
    {
        long heap = GC.GetTotalMemory(forceFullCollection: false);
        lowest = Math.Min(lowest, heap);
        if (!IsExcessive(heap))
        {
            return null;
        }

        GC.Collect();
        return IsExcessive(GC.GetTotalMemory(forceFullCollection: false)) ? Exceeded() : null;
    }

    public static LimitException Exceeded() => new("memory limit exceeded (half of what was free)");

    private bool IsExcessive(long heap)
    {
        GCMemoryInfo memory = GC.GetGCMemoryInfo();
        long free = Math.Min(memory.TotalAvailableMemoryBytes - heap, memory.HighMemoryLoadThresholdBytes - memory.MemoryLoadBytes);
        return heap - lowest > Math.Max(free, Math.Min(Modest, memory.TotalAvailableMemoryBytes / 4));
    }
}
