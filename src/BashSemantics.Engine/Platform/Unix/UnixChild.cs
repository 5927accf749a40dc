using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Platform.Unix;

/// <summary>A program that we started. It is reaped only under the lock, so its id is ours for as long as it has no exit state.</summary>
/// <param name="statusHandle">A <see cref="ProcessHandle"/> to take over, for when the host or the kernel reaps the child first.</param>
internal sealed unsafe class UnixChild(int id, int statusHandle = ProcessHandle.None) : IChildProcess
{
    /// <summary>The size of <c>struct rusage</c>, in longs.</summary>
    public const int UsageLength = 18;

    private const int ById = 1, UnknownChild = 127;

    private ExitState? exit;
    private bool isWatched, isStatusLost;

    public int Id => id;

    public CpuTimes Times { get; private set; }

    public Action? OnReaped { get; set; }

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

    /// <exception cref="LimitException">The status is lost. Any guess could send the script down the wrong branch.</exception>
    public ExitState Wait(CancellationToken cancellation)
    {
        ExitState ended = WaitUntilGone(cancellation);
        if (isStatusLost)
        {
            string cause = SignalActions.IsIgnored(Signals.Child)
                ? "this process was started with SIGCHLD ignored"
                : "other code in this process reaped it (in a container, try docker run --init)";
            throw new LimitException($"the exit status of process {id} was lost, as {cause}");
        }

        return ended;
    }

    /// <summary>As <see cref="Wait"/>, for a caller that can do without the status.</summary>
    public ExitState WaitUntilGone(CancellationToken cancellation)
    {
        int handle;
        lock (this)
        {
            if (Exit is { } early)
            {
                return early;
            }

            handle = ProcessHandle.Open(id);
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
                _ = LibcProcesses.Kill(id, signal);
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

    private static ExitState FromWaitStatus(int status) =>
        (status & 0x7F) is not 0 and int signal ? ExitState.Killed(signal) : new ExitState((status >> 8) & 0xFF);

    private void StartWatcher()
    {
        if (!isWatched)
        {
            isWatched = true;
            WorkerThreads.Run(Watch);
        }
    }

    private void Watch()
    {
        byte* information = stackalloc byte[Abi.SignalInformationBytes];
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
        int told;
        long* usage = stackalloc long[UsageLength];
        int reaped = LibcProcesses.Wait(id, &told, Abi.WaitNoHang, usage);
        if (reaped == 0)
        {
            return null;
        }

        int? status = null;
        if (reaped > 0)
        {
            status = told;
            Times = ReadTimes(usage);
        }

        if (statusHandle >= 0)
        {
            status ??= ProcessHandle.ReadWaitStatus(statusHandle);
            Descriptor.Close(statusHandle);
        }

        OnReaped?.Invoke();
        isStatusLost = status is null;
        return status is int known ? FromWaitStatus(known) : new ExitState(UnknownChild);
    }
}
