using static BashSemantics.Engine.Platform.Unix.LibcProcesses;

namespace BashSemantics.Engine.Platform.Unix;

/// <summary>Starts a program with <c>posix_spawn</c>.</summary>
internal static unsafe class PosixSpawn
{
    /// <summary>Room for any C library's opaque actions or attributes, in longs.</summary>
    private const int OpaqueLength = 64;

    private const string ChangeDirectory = "posix_spawn_file_actions_addfchdir_np";
    private const short UseGroup = 2, UseDefaultSignals = 4, UseSignalMask = 8, MacCloseOthers = 0x4000;

    private static readonly bool CanCloseFrom = Libc.Find("posix_spawn_file_actions_addclosefrom_np") != 0;

    /// <summary>False before glibc 2.29, which cannot give the program a directory.</summary>
    public static bool IsAvailable { get; } = Libc.Find(ChangeDirectory) != 0 && !NonPublic.IsTakenAway(ChangeDirectory);

    public static Errno Start(SpawnPlan plan, out int id)
    {
        long* actions = stackalloc long[OpaqueLength], attributes = stackalloc long[OpaqueLength];
        int child = 0;
        _ = InitActions(actions);
        _ = InitAttributes(attributes);
        SetAttributes(attributes, plan.Start);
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

    private static void SetAttributes(void* attributes, ProgramStart start)
    {
        ulong* signals = stackalloc ulong[SignalActions.SetLength];
        new Span<ulong>(signals, SignalActions.SetLength).Clear();
        _ = SetSignalMask(attributes, signals);
        *signals = ~(start.IgnoredSignals | Signals.Bit(Signals.Kill) | Signals.Bit(Signals.Stop));
        int flags = UseDefaultSignals | UseSignalMask;
        if (Abi.IsMac)
        {
            *signals &= int.MaxValue;
            flags |= MacCloseOthers;
        }

        if (start.Group is int group)
        {
            _ = SetGroup(attributes, group);
            flags |= UseGroup;
        }

        _ = SetDefaultSignals(attributes, signals);
        _ = SetFlags(attributes, (short)flags);
    }

    private static int AddActions(void* actions, SpawnPlan plan)
    {
        int error = plan.Directory is int directory ? AddChangeDirectory(actions, directory) : 0, highest = -1;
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
