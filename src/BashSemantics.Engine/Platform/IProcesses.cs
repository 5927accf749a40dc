namespace BashSemantics.Engine.Platform;

/// <summary>How a process ended.</summary>
internal readonly record struct ExitState(int Code, int Signal = 0)
{
    /// <summary>A signal shows in a status as this plus its number.</summary>
    public const int SignalBase = 128;

    public int Status => Signal == 0 ? Code : SignalBase + Signal;

    public static ExitState Killed(int signal) => new(0, signal);
}

internal readonly struct CpuTimes(TimeSpan user, TimeSpan system)
{
    // Shells hold these. With a TimeSpan among a shell's fields, precompiled code would look up the offset of each of them.
    private readonly long userTicks = user.Ticks, systemTicks = system.Ticks;

    public TimeSpan User => new(userTicks);

    public TimeSpan System => new(systemTicks);
}

internal enum Resource
{
    Cpu, FileSize, Data, Stack, Core, ResidentSet, Processes, OpenFiles, LockedMemory, AddressSpace, Locks, PendingSignals,
    MessageQueues, Nice, RealTimePriority, RealTime,
}

internal readonly record struct ResourceLimit(ulong Soft, ulong Hard)
{
    public const ulong Unlimited = ulong.MaxValue;
}

/// <summary>Everything that a program gets. It inherits nothing else from the host.</summary>
/// <param name="Path">The file, as <see cref="IFileSystem"/> takes a path; <c>Directory</c> likewise.</param>
/// <param name="Arguments">From <c>argv[0]</c> on.</param>
/// <param name="Environment"><c>name=value</c> entries.</param>
/// <param name="Limits">Only those that the shell has changed.</param>
/// <param name="IgnoredSignals">Bit <c>n - 1</c> stands for signal n; all others get their default handling.</param>
internal sealed record ProgramStart(
    string Path,
    IReadOnlyList<string> Arguments,
    IReadOnlyList<string> Environment,
    string Directory,
    IReadOnlyList<(int Number, OpenFile File)> Descriptors,
    UnixFileMode Umask,
    IReadOnlyDictionary<Resource, ResourceLimit> Limits,
    ulong IgnoredSignals)
{
    /// <summary>The <see cref="Group"/> of a program that is to lead a new one.</summary>
    public const int NewGroup = 0;

    public static IReadOnlyDictionary<Resource, ResourceLimit> NoLimits { get; } = new Dictionary<Resource, ResourceLimit>();

    /// <summary>The process group to join, where the OS has them; null for the host's.</summary>
    public int? Group { get; init; }

    /// <summary>Whether a trap waits for what it may send to the host's process.</summary>
    public bool MaySetOffTrap { get; init; }
}

/// <summary>A running program, or a shell or utility that stands in for one. Safe across threads.</summary>
internal interface IChildProcess
{
    int Id { get; }

    /// <summary>Null while it runs. Never blocks.</summary>
    ExitState? Exit { get; }

    /// <summary>The processor time that it used, once it has ended.</summary>
    CpuTimes Times { get; }

    ExitState Wait(CancellationToken cancellation);

    /// <summary>Does nothing once the process has ended, so a reused id is never hit.</summary>
    void Signal(int signal);

    /// <summary>Says that nobody may ever wait for it. It runs on, and leaves nothing behind when it ends.</summary>
    void Abandon()
    {
    }
}

/// <summary>
/// A tiny real process that lends its id to a shell which runs on a thread, so that other programs can see and signal that shell.
/// </summary>
internal interface IStandIn
{
    int Id { get; }

    bool IsAlive { get; }

    /// <summary>Returns once every signal that was sent to it before has been relayed.</summary>
    void CatchUp(CancellationToken cancellation);

    /// <summary>Runs what sends it a signal that its owner has had already, and does not relay that one.</summary>
    void Mute(int signal, Action send);

    /// <summary>Names the program that has taken its owner's place. If the host ends first, it lasts as long as that does.</summary>
    void Follow(int program);

    /// <summary>Returns once it has gone.</summary>
    void End();
}

internal interface IProcesses
{
    /// <summary>The id of the process that the engine runs in.</summary>
    int HostId { get; }

    int HostParentId { get; }

    UnixFileMode HostUmask { get; }

    CpuTimes HostTimes { get; }

    /// <summary>Whether <see cref="ProgramStart.Group"/> has an effect, and a negative id names a group.</summary>
    bool HasGroups => false;

    /// <summary>False for a resource that this OS does not limit.</summary>
    bool TryGetHostLimit(Resource resource, out ResourceLimit limit);

    /// <summary>The file to run for <paramref name="path"/>, with an extension on Windows; null if it is not runnable.</summary>
    string? FindExecutable(string path);

    Errno Start(ProgramStart start, out IChildProcess? child);

    /// <summary>Null where there can be none. It leads a group of its own.</summary>
    /// <param name="title">What <c>ps</c> is to show.</param>
    /// <param name="relay">Gets each signal, on another thread.</param>
    IStandIn? StartStandIn(string title, Action<int> relay) => null;

    /// <summary>What these programs have started in turn and Ctrl+C would reach, where the OS tells. None of them is among it.</summary>
    IReadOnlyList<IChildProcess> FindDescendants(IReadOnlyCollection<int> programs) => [];

    /// <summary>Whether <c>kill</c> with this id, which may name a group, everything or a thread, would reach the host.</summary>
    bool ReachesHost(int id);

    /// <summary><c>kill(2)</c>; signal 0 only checks.</summary>
    Errno Signal(int id, int signal);
}
