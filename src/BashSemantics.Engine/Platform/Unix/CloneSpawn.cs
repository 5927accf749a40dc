using System.Runtime.InteropServices;

namespace BashSemantics.Engine.Platform.Unix;

/// <summary>
/// Starts a program with a umask, limits or ignored signals of its own, all in place before its first instruction (glibc only).
/// Those calls must be made in the child, between <c>clone</c> and <c>execve</c>, where no managed code can run. So each call is
/// prepared as a context (<c>makecontext</c>) that links to the next, and the child runs down that chain inside the C library.
/// As in <c>posix_spawn</c>, it borrows our memory, and the calling thread sleeps until it has left.
/// </summary>
internal static unsafe class CloneSpawn
{
    private const int ShareMemory = 0x100, GiveHandle = 0x1000, SleepUntilExec = 0x4000, ReplaceMask = 2;
    private const int NotStarted = 127;
    private const int StackBytes = 32 * 1024, FrameBytes = 128;

    // Offsets in ucontext_t.
    private const int LinkAt = 8, StackAt = 16, StackSizeAt = 32;

    public static bool IsAvailable { get; } = Abi.HasLinuxExtras && Libc.IsGnu;

    private static int MaskAt => Abi.IsArm ? 40 : 296;

    private static int ContextBytes => Abi.IsArm ? 4608 : 1024;

    /// <param name="keepsHandle">Whether the child is to have a <see cref="ProcessHandle"/> from its birth.</param>
    public static Errno Start(SpawnPlan plan, bool keepsHandle, out UnixChild? child)
    {
        // The chain cannot stop at a call that fails, so whatever could is checked here.
        child = null;
        foreach (int target in plan.Targets)
        {
            ResourceLimit open;
            if (LibcProcesses.GetLimit(Abi.ToNativeResource(Resource.OpenFiles), &open) == 0 && (ulong)target >= open.Soft)
            {
                return Errno.BadDescriptor;
            }
        }

        int execError = 0;
        ResourceLimit* limits = stackalloc ResourceLimit[plan.Start.Limits.Count];
        List<Call> calls = Prepare(plan, limits);
        calls.Add(new Call(Libc.Find("execve"), (nint)plan.Path, (nint)plan.Arguments, (nint)plan.Environment, Unmasked: true));
        calls.Add(new Call(Libc.Find("memcpy"), (nint)(&execError), (nint)LibcProcesses.ErrnoLocation(), sizeof(int)));
        calls.Add(new Call(Libc.Find("_exit"), NotStarted));
        Errno error = RunInChild(calls, keepsHandle, out child);
        if (execError != 0)
        {
            child!.WaitUntilGone(CancellationToken.None);
            child = null;
            return Abi.ToErrno(execError);
        }

        return error;
    }

    private static List<Call> Prepare(SpawnPlan plan, ResourceLimit* limits)
    {
        List<Call> calls = [new(Libc.Find("umask"), (int)plan.Start.Umask)];
        if (plan.Directory is int directory)
        {
            calls.Add(new Call(Libc.Find("fchdir"), directory));
        }

        if (plan.Start.Group is int group)
        {
            calls.Add(new Call(Libc.Find("setpgid"), 0, group));
        }

        nint setAction = Libc.Find("signal"), duplicate = Libc.Find("dup2"), close = Libc.Find("close");
        for (int signal = 1; signal <= Signals.Last; signal++)
        {
            bool isIgnored = (plan.Start.IgnoredSignals & Signals.Bit(signal)) != 0;
            calls.Add(new Call(setAction, signal, isIgnored ? SignalActions.Ignore : SignalActions.Default));
        }

        for (int i = 0; i < plan.Targets.Length; i++)
        {
            calls.Add(new Call(duplicate, plan.Sources[i], plan.Targets[i]));
        }

        foreach (int stray in plan.FindStrays())
        {
            calls.Add(new Call(close, stray));
        }

        foreach ((Resource resource, ResourceLimit limit) in plan.Start.Limits)
        {
            *limits = limit;
            calls.Add(new Call(Libc.Find("setrlimit"), Abi.ToNativeResource(resource), (nint)limits++));
        }

        return calls;
    }

    private static Errno RunInChild(List<Call> calls, bool keepsHandle, out UnixChild? child)
    {
        // The calls share one stack. Each starts a little above the one before, which so cannot overwrite its prepared frame.
        int stackSize = StackBytes + ((calls.Count + 1) * FrameBytes);
        var stack = (byte*)NativeMemory.AlignedAlloc((nuint)(stackSize + (calls.Count * ContextBytes)), 16);
        byte* contexts = stack + stackSize;
        for (int i = 0; i < calls.Count; i++)
        {
            Call call = calls[i];
            byte* context = contexts + (i * ContextBytes);
            new Span<byte>(context, ContextBytes).Clear();
            _ = LibcProcesses.GetContext(context);
            *(byte**)(context + LinkAt) = context + ContextBytes;
            *(byte**)(context + StackAt) = stack;
            *(nint*)(context + StackSizeAt) = StackBytes + ((i + 1) * FrameBytes);
            *(ulong*)(context + MaskAt) = call.Unmasked ? 0 : ulong.MaxValue;
            LibcProcesses.MakeContext(context, call.Function, 3, call.First, call.Second, call.Third);
        }

        // The runtime's signal handlers must never run in the child, so it is born with every signal blocked.
        ulong* all = stackalloc ulong[SignalActions.SetLength], before = stackalloc ulong[SignalActions.SetLength];
        new Span<ulong>(all, SignalActions.SetLength).Fill(ulong.MaxValue);
        if (SignalActions.IsDefault(Signals.Child))
        {
            // Blocked, as by posix_spawn, a quick child's SIGCHLD would wake one of the runtime's threads, which would then take
            // the signal that the child sent to a trap, and pass it on too late.
            *all &= ~Signals.Bit(Signals.Child);
        }

        nint enter = Libc.Find("setcontext");
        int flags = ShareMemory | SleepUntilExec | Signals.Child | (keepsHandle ? GiveHandle : 0), handle = ProcessHandle.None;
        _ = LibcProcesses.SetThreadSignalMask(ReplaceMask, all, before);
        int id = LibcProcesses.Clone(enter, stack + StackBytes, flags, contexts, &handle);
        Errno error = Libc.Check(id);
        _ = LibcProcesses.SetThreadSignalMask(ReplaceMask, before, null);
        NativeMemory.AlignedFree(stack);
        child = error == Errno.None ? new UnixChild(id, handle) : null;
        return error;
    }

    private sealed record Call(nint Function, nint First, nint Second = 0, nint Third = 0, bool Unmasked = false);
}
