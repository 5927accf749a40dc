using System.Runtime.InteropServices;
using BashSemantics.Engine.Platform;
using BashSemantics.Engine.Platform.Unix;

namespace BashSemantics.Engine.Hosting.Standalone;

/// <summary>
/// Takes signals on the main thread, which Linux offers them to first. The runtime's handlers run on its pool some time later,
/// too late for <c>trap 'echo a' USR1; sh -c "kill -USR1 $$"; echo b</c>; here the shell can ask for all that has arrived.
/// </summary>
internal sealed unsafe class SignalInbox
{
    /// <summary>SIGURG, which does nothing by default, tells the main thread that the shell is asking.</summary>
    private const int Knock = 23;
    private const int Block = 0;

    private readonly ulong signals = Signals.Bit(Knock);
    private readonly Action<int> deliver;
    private long asked, served;
    private volatile bool isClosed;

    /// <summary>Call on the main thread, before the shell starts.</summary>
    public SignalInbox(int[] wanted, Action<int> deliver)
    {
        this.deliver = deliver;
        foreach (int signal in wanted)
        {
            signals |= Signals.Bit(signal);
        }

        // Were the others blocked here too, the kernel would wake another thread for each, which could then take the next one.
        BlockOnThisThread(Signals.Bit(Knock));
    }

    /// <summary>Runs on the main thread until <see cref="Close"/>.</summary>
    public void Serve()
    {
        while (!isClosed)
        {
            // Only a knock is answered. One that came after its answer would take this thread from its waiting at a bad time.
            if (DeliverNext(wait: true) != Knock)
            {
                continue;
            }

            long question = Interlocked.Read(ref asked);
            while (DeliverNext(wait: false) > 0)
            {
                question = Interlocked.Read(ref asked);
            }

            Volatile.Write(ref served, question);
        }

        Volatile.Write(ref served, long.MaxValue);
    }

    /// <summary>
    /// Call on the shell's thread, which could otherwise take a signal that is waiting for the main thread. Returns once that is serving.
    /// </summary>
    public void LeaveSignalsToMainThread()
    {
        BlockOnThisThread(signals);
        CatchUp();
    }

    /// <summary>Returns once every signal that was sent before the call has been delivered.</summary>
    public void CatchUp()
    {
        // A main thread that is slow to wake would take the knock first, and the kernel would pass the rest to other threads.
        DeliverPending();
        long question = Interlocked.Increment(ref asked);
        KnockOnMainThread();

        // To wake us, the main thread might give up its core, and while it is not waiting a signal goes to the runtime's handlers.
        SpinWait.SpinUntil(() => Volatile.Read(ref served) >= question);
    }

    public void Close()
    {
        isClosed = true;
        KnockOnMainThread();
    }

    private void DeliverPending()
    {
        while (DeliverNext(wait: false) > 0)
        {
            // Taking a signal delivers it.
        }
    }

    /// <summary>Returns the signal, or -1 if there was none.</summary>
    private int DeliverNext(bool wait)
    {
        ulong* set = stackalloc ulong[SignalActions.SetLength];
        long* noTime = stackalloc long[] { 0, 0 };
        *set = signals;
        int signal = TakeSignal(set, null, wait ? null : noTime);
        if (signal is > 0 and not Knock)
        {
            deliver(signal);
        }

        return signal;
    }

    private static void BlockOnThisThread(ulong blocked)
    {
        ulong* set = stackalloc ulong[SignalActions.SetLength];
        *set = blocked;
        _ = LibcProcesses.SetThreadSignalMask(Block, set, null);
    }

    /// <summary>The main thread has the id of the process.</summary>
    private static void KnockOnMainThread() => Libc.SystemCall(Abi.SysTgkill, Environment.ProcessId, Environment.ProcessId, Knock);

    [DllImport("libc", EntryPoint = "sigtimedwait")]
    private static extern int TakeSignal(ulong* set, void* details, long* timeout);
}
