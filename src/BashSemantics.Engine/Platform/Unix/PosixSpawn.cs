using static BashSemantics.Engine.Platform.Unix.LibcProcesses;

namespace BashSemantics.Engine.Platform.Unix;

/// <summary>Starts a program with <c>posix_spawn</c>.</summary>
internal static unsafe class PosixSpawn
{
    /// <summary>The length of the largest <c>sigset_t</c>, in longs.</summary>
    public const int SignalSetLength = 16;

    /// <summary>Room for any C library's opaque actions or attributes, in longs.</summary>
    private const int OpaqueLength = 64;

    private const short UseDefaultSignals = 4, UseSignalMask = 8, MacCloseOthers = 0x4000;

    private static readonly bool CanCloseFrom = Libc.Find("posix_spawn_file_actions_addclosefrom_np") != 0;
    private static readonly bool CanChangeDirectory = Libc.Find("posix_spawn_file_actions_addfchdir_np") != 0;

    public static Errno Start(SpawnPlan plan, out int id)
    {
        if (!CanChangeDirectory && CloneSpawn.IsAvailable)
        {
            return CloneSpawn.Start(plan, out id);
        }

        long* actions = stackalloc long[OpaqueLength], attributes = stackalloc long[OpaqueLength];
        int child = 0;
        _ = InitActions(actions);
        _ = InitAttributes(attributes);
        SetSignals(attributes, plan.Start.IgnoredSignals);
        int error = AddActions(actions, plan);
        if (error == 0)
        {
            error = Spawn(&child, plan.Path, actions, attributes, plan.Arguments, plan.Environment);
        }

        _ = DestroyAttributes(attributes);
        _ = DestroyActions(actions);
        id = child;
        return Abi.ToErrno(error);
    }

    /// <summary>
    /// For musl. The umask comes from a thread that has one of its own; limits are set just after the start, so the program runs
    /// for a moment without them. macOS has neither means, and refuses rather than run a program with the wrong settings.
    /// </summary>
    public static Errno StartWithSettings(SpawnPlan plan, out int id)
    {
        const int fileSystemSettings = 0x200;
        id = 0;
        if (Abi.IsMac)
        {
            return Errno.NotSupported;
        }

        int child = 0;
        Errno error = Errno.None;
        var thread = new Thread(() =>
        {
            if ((error = Libc.Check(Unshare(fileSystemSettings))) == Errno.None)
            {
                _ = SetUmask((int)plan.Start.Umask);
                error = Start(plan, out child);
            }
        });
        thread.UnsafeStart();
        thread.Join();
        if (error == Errno.None)
        {
            foreach ((Resource resource, ResourceLimit limit) in plan.Start.Limits)
            {
                _ = SetLimit(child, Abi.ToNativeResource(resource), &limit, null);
            }
        }

        id = child;
        return error;
    }

    private static void SetSignals(void* attributes, ulong ignored)
    {
        ulong* signals = stackalloc ulong[SignalSetLength];
        new Span<ulong>(signals, SignalSetLength).Clear();
        _ = SetSignalMask(attributes, signals);
        ulong kept = ignored | Signals.Bit(Signals.Kill) | Signals.Bit(Signals.Stop);
        for (int signal = 1; signal <= Signals.Last; signal++)
        {
            if ((kept & Signals.Bit(signal)) == 0 && Abi.ToNativeSignal(signal) is > 0 and int native)
            {
                *signals |= Signals.Bit(native);
            }
        }

        _ = SetDefaultSignals(attributes, signals);
        _ = SetFlags(attributes, (short)(UseDefaultSignals | UseSignalMask | (Abi.IsMac ? MacCloseOthers : 0)));
    }

    private static int AddActions(void* actions, SpawnPlan plan)
    {
        int error = AddChangeDirectory(actions, plan.Directory), highest = -1;
        for (int i = 0; i < plan.Targets.Length && error == 0; i++)
        {
            error = AddDuplicate(actions, plan.Sources[i], plan.Targets[i]);
            highest = Math.Max(highest, plan.Targets[i]);
        }

        if (error != 0 || Abi.IsMac)
        {
            return error;
        }

        if (!CanCloseFrom)
        {
            foreach (int stray in plan.FindStrays())
            {
                _ = AddClose(actions, stray);
            }

            return 0;
        }

        for (int number = 0; number < highest; number++)
        {
            if (!plan.IsTarget(number) && Descriptor.IsInheritable(number))
            {
                _ = AddClose(actions, number);
            }
        }

        // This fails only for a number at the limit, above which nothing is open.
        _ = AddCloseFrom(actions, highest + 1);
        return 0;
    }
}
