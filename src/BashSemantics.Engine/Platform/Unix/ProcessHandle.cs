namespace BashSemantics.Engine.Platform.Unix;

/// <summary>Linux's <c>pidfd</c>, a descriptor for a process.</summary>
internal static unsafe class ProcessHandle
{
    public const int None = -1;

    /// <summary>It becomes readable when the process ends. <see cref="None"/> where the system has no such thing.</summary>
    public static int Open(int id) => Abi.HasLinuxExtras ? (int)Libc.SystemCall(Abi.SysPidfdOpen, id, 0) : None;

    /// <summary>What <c>wait</c> told whoever reaped the process. Linux keeps that since 6.15.</summary>
    public static int? ReadWaitStatus(int handle)
    {
        const uint getInformation = 0xC040FF0B;
        const int informationLength = 8, wantsStatus = 8, statusAt = 60, mostTries = 1000;
        long* information = stackalloc long[informationLength];
        for (int tries = 0; tries < mostTries; tries++)
        {
            *information = wantsStatus;
            if (Libc.SystemCall(Abi.SysIoctl, handle, unchecked((nint)getInformation), (nint)information) < 0)
            {
                break;
            }

            if ((*information & wantsStatus) != 0)
            {
                return *(int*)((byte*)information + statusAt);
            }

            // The other thread is still in the middle of reaping it.
            Thread.Sleep(1);
        }

        return null;
    }
}
