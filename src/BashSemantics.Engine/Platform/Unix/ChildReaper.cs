using System.Collections.Concurrent;
using System.Reflection;
using System.Runtime.InteropServices;

namespace BashSemantics.Engine.Platform.Unix;

/// <summary>
/// As process 1, .NET answers SIGCHLD by reaping every child, and so would throw our programs' statuses away. This takes its place:
/// each child that has ended goes to us if we started it, else to .NET, and is reaped as an orphan only if neither knows it.
/// </summary>
internal static unsafe class ChildReaper
{
    private static readonly ConcurrentDictionary<int, UnixChild> Ours = [];

    /// <summary>Read while a child is started and not yet listed.</summary>
    private static readonly ReaderWriterLockSlim Starting = new();

    private static delegate* unmanaged<int, int, int> runtimeHandler;

    /// <summary>Asking installs it. False if this .NET does not have the members that it needs.</summary>
    public static bool IsInstalled { get; } = Install();

    /// <param name="start">Starts a child, or returns null.</param>
    public static UnixChild? Claim(Func<UnixChild?> start)
    {
        Starting.EnterReadLock();
        try
        {
            UnixChild? child = start();
            if (child is not null)
            {
                Ours[child.Id] = child;
                child.OnReaped = () => Ours.TryRemove(KeyValuePair.Create(child.Id, child));
            }

            return child;
        }
        finally
        {
            Starting.ExitReadLock();
        }
    }

    private static bool Install()
    {
        MethodInfo? initialize = NonPublic.OfProcess("EnsureInitialized");
        MethodInfo? handler = NonPublic.OfProcess("OnSigChild", typeof(int), typeof(int));
        if (initialize is null || handler?.ReturnType != typeof(int) || !handler.IsDefined(typeof(UnmanagedCallersOnlyAttribute))
            || !NativeLibrary.TryLoad("libSystem.Native", typeof(object).Assembly, null, out nint library)
            || !NativeLibrary.TryGetExport(library, "SystemNative_RegisterForSigChld", out nint register))
        {
            return false;
        }

        // .NET registers its own handler once, and must not do so after us.
        initialize.Invoke(null, null);
        runtimeHandler = (delegate* unmanaged<int, int, int>)handler.MethodHandle.GetFunctionPointer();
        ((delegate* unmanaged<delegate* unmanaged<int, int, int>, void>)register)(&OnChildSignal);
        return true;
    }

    /// <summary>Runs on .NET's signal thread. The second argument and the result concern the terminal, and are only passed on.</summary>
    [UnmanagedCallersOnly]
    private static int OnChildSignal(int reapsAll, int configuresTerminal)
    {
        int result = runtimeHandler(0, configuresTerminal);
        while (FindEnded() is > 0 and int id)
        {
            Starting.EnterWriteLock();
            bool isOurs = Ours.TryGetValue(id, out UnixChild? child);
            Starting.ExitWriteLock();
            if (isOurs)
            {
                _ = child!.Exit;
            }
            else
            {
                result |= runtimeHandler(0, configuresTerminal);
                _ = LibcProcesses.Wait(id, null, Abi.WaitNoHang, null);
            }
        }

        return result;
    }

    /// <summary>The id of a child that has ended, which is left unreaped; or 0.</summary>
    private static int FindEnded()
    {
        const int anyChild = 0, idAt = 16;
        byte* information = stackalloc byte[Abi.SignalInformationBytes];
        *(int*)(information + idAt) = 0;
        _ = LibcProcesses.WaitId(anyChild, 0, information, Abi.WaitExitedWithoutReaping | Abi.WaitNoHang);
        return *(int*)(information + idAt);
    }
}
