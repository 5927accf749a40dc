namespace BashSemantics.Engine.Platform.Windows;

/// <summary>A program in a job object of its own, so that a fatal signal ends all that it has started too.</summary>
/// <param name="job">0 where the host's own job allows no other.</param>
/// <param name="published">Files whose paths must work for as long as the program runs.</param>
internal sealed unsafe class WindowsChild(int id, nint process, nint job, ulong ignoredSignals, List<OpenFile> published) : IChildProcess
{
    private ExitState? exit;
    private int fatalSignal;

    public int Id => id;

    public CpuTimes Times { get; private set; }

    public ExitState? Exit
    {
        get
        {
            lock (this)
            {
                return exit ??= Win32.WaitForSingleObject(process, 0) == 0 ? Reap() : null;
            }
        }
    }

    public static CpuTimes ReadTimes(nint process)
    {
        long created, exited, kernel = 0, user = 0;
        _ = Win32.GetProcessTimes(process, &created, &exited, &kernel, &user);
        return new CpuTimes(new TimeSpan(user), new TimeSpan(kernel));
    }

    /// <summary>A crash reads as the signal that it would be on Unix, and no failure is cut down to a status of 0.</summary>
    public static ExitState ToExitState(uint code) => code switch
    {
        0xC0000005 or 0xC00000FD => ExitState.Killed(Signals.Parse("SEGV")),
        0xC000001D => ExitState.Killed(Signals.Parse("ILL")),
        0xC0000094 => ExitState.Killed(Signals.Parse("FPE")),
        0xC0000409 => ExitState.Killed(Signals.Parse("ABRT")),
        0xC000013A => ExitState.Killed(Signals.Interrupt),
        _ => new ExitState(code != 0 && (byte)code == 0 ? byte.MaxValue : (byte)code),
    };

    public ExitState Wait(CancellationToken cancellation)
    {
        // A handle of its own, because another thread may reap the program and close the first.
        nint handle;
        lock (this)
        {
            if (Exit is { } early)
            {
                return early;
            }

            Win32.Duplicate(process, inheritable: false, out handle);
        }

        try
        {
            while (Exit is null)
            {
                cancellation.ThrowIfCancellationRequested();
                _ = Win32.WaitForSingleObject(handle, cancellation.CanBeCanceled ? Blocking.Slice : Timeout.Infinite);
            }

            return exit!.Value;
        }
        finally
        {
            Win32.Close(handle);
        }
    }

    public void Signal(int signal)
    {
        lock (this)
        {
            if (Exit is null && fatalSignal == 0 && Signals.IsFatalByDefault(signal)
                && (signal == Signals.Kill || (ignoredSignals & Signals.Bit(signal)) == 0))
            {
                fatalSignal = signal;
                int status = ExitState.Killed(signal).Status;
                _ = job != 0 ? Win32.TerminateJobObject(job, status) : Win32.TerminateProcess(process, status);
            }
        }
    }

    public void Abandon()
    {
        if (Exit is null)
        {
            WorkerThreads.Run(() => Wait(CancellationToken.None));
        }
    }

    private ExitState Reap()
    {
        uint code;
        _ = Win32.GetExitCodeProcess(process, &code);
        Times = ReadTimes(process);
        Win32.Close(process);
        if (job != 0)
        {
            Win32.Close(job);
        }

        published.ForEach(file => file.Release());
        return fatalSignal != 0 && code == ExitState.Killed(fatalSignal).Status ? ExitState.Killed(fatalSignal) : ToExitState(code);
    }
}
