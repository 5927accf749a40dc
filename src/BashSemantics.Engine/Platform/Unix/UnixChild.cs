namespace BashSemantics.Engine.Platform.Unix;

/// <summary>A program that we started. It is reaped only under the lock, so its id is ours for as long as it has no exit state.</summary>
internal sealed unsafe class UnixChild(int id) : IChildProcess
{
    /// <summary>The size of <c>struct rusage</c>, in longs.</summary>
    public const int UsageLength = 18;

    private const int NoHang = 1, ById = 1, SignalInformationBytes = 128;

    /// <summary>As <c>wait</c> reports an unknown child. A host that ignores SIGCHLD has the kernel discard statuses.</summary>
    private const int StatusLost = 127;

    private ExitState? exit;
    private bool watched;

    public int Id => id;

    public CpuTimes Times { get; private set; }

    public ExitState? Exit
    {
        get
        {
            lock (this)
            {
                return exit ??= TryReap();
            }
        }
    }

    /// <summary>The microseconds are 32 bits wide on macOS, and fit in the low 32 on Linux.</summary>
    public static CpuTimes ReadTimes(long* usage) => new(
        new TimeSpan((usage[0] * TimeSpan.TicksPerSecond) + ((int)usage[1] * TimeSpan.TicksPerMicrosecond)),
        new TimeSpan((usage[2] * TimeSpan.TicksPerSecond) + ((int)usage[3] * TimeSpan.TicksPerMicrosecond)));

    public ExitState Wait(CancellationToken cancellation)
    {
        int handle;
        lock (this)
        {
            if (Exit is { } early)
            {
                return early;
            }

            handle = Abi.IsMac ? -1 : (int)Libc.SystemCall(Abi.SysPidfdOpen, id, 0);
        }

        if (handle >= 0)
        {
            try
            {
                Descriptor.WaitUntilReady(handle, Abi.PollIn, Blocking.Never, cancellation);
            }
            finally
            {
                Descriptor.Close(handle);
            }
        }

        lock (this)
        {
            while (Exit is null)
            {
                StartWatcher();
                Blocking.Wait(this, cancellation);
            }

            return exit!.Value;
        }
    }

    public void Signal(int signal)
    {
        lock (this)
        {
            if (Exit is null)
            {
                _ = LibcProcesses.Kill(id, Abi.ToNativeSignal(signal));
            }
        }
    }

    public void Abandon()
    {
        lock (this)
        {
            if (Exit is null)
            {
                StartWatcher();
            }
        }
    }

    private void StartWatcher()
    {
        if (!watched)
        {
            watched = true;
            WorkerThreads.Run(Watch);
        }
    }

    private void Watch()
    {
        byte* information = stackalloc byte[SignalInformationBytes];
        while (Exit is null)
        {
            _ = LibcProcesses.WaitId(ById, id, information, Abi.WaitExitedWithoutReaping);
        }

        lock (this)
        {
            Monitor.PulseAll(this);
        }
    }

    private ExitState? TryReap()
    {
        int status;
        long* usage = stackalloc long[UsageLength];
        int reaped = LibcProcesses.Wait(id, &status, NoHang, usage);
        if (reaped <= 0)
        {
            return reaped == 0 ? null : new ExitState(StatusLost);
        }

        Times = ReadTimes(usage);
        int signal = status & 0x7F;
        return signal == 0 ? new ExitState((status >> 8) & 0xFF) : ExitState.Killed(Abi.FromNativeSignal(signal));
    }
}
