namespace BashSemantics.Engine.Platform.Unix;

/// <summary>Asks whether a descriptor can be read or written, or has a hang-up or an error, and waits so long for that.</summary>
internal static unsafe class Readiness
{
    public static bool Poll(int descriptor, short events, int milliseconds)
    {
        var request = new PollRequest(descriptor, events);
        return Libc.Poll(&request, 1, milliseconds) > 0;
    }

    /// <summary>For macOS, whose <c>poll</c> misses the end of a named FIFO and refuses the terminal.</summary>
    public static bool Select(int descriptor, short events, int milliseconds)
    {
        // The set is as long as the number needs, which may be more than an fd_set.
        int length = (descriptor / 64) + 1;
        Span<ulong> bits = length <= 16 ? stackalloc ulong[length] : new ulong[length];
        bits.Clear();
        bits[^1] = 1UL << (descriptor % 64);
        long* timeout = stackalloc long[] { milliseconds / 1000, milliseconds % 1000 * 1000 };
        fixed (ulong* set = bits)
        {
            bool reads = events == Abi.PollIn;
            int count = Libc.Select(descriptor + 1, reads ? set : null, reads ? null : set, timeout);
            return count > 0 || Libc.Check(count) == Errno.BadDescriptor;
        }
    }
}
