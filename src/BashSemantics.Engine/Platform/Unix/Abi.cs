using System.Runtime.InteropServices;

namespace BashSemantics.Engine.Platform.Unix;

internal enum Layout { LinuxX64, LinuxArm64, MacX64, MacArm64 }

/// <summary>The numbers that differ between Linux and macOS, or between x64 and Arm64, and their translation to the engine's.</summary>
internal static class Abi
{
    public const int ReadOnly = 0, WriteOnly = 1, ReadWrite = 2;
    public const int GetDescriptorFlags = 1, SetDescriptorFlags = 2, GetStatusFlags = 3, SetStatusFlags = 4, CloseOnExecFlag = 1;
    public const short PollIn = 1, PollOut = 4;
    public const int LongestPath = 4096, WaitNoHang = 1, SignalInformationBytes = 128;

    public static bool IsMac => OperatingSystem.IsMacOS();

    public static bool IsArm => RuntimeInformation.ProcessArchitecture == Architecture.Arm64;

    public static Layout Layout => (IsMac, IsArm) switch
    {
        (false, false) => Layout.LinuxX64,
        (false, true) => Layout.LinuxArm64,
        (true, false) => Layout.MacX64,
        (true, true) => Layout.MacArm64,
    };

    /// <summary>
    /// Whether to use what only Linux has: <c>/proc</c>, <c>clone</c>, <c>tee</c> and so on. Tests turn on the switch
    /// <c>BashSemantics.PosixOnly</c> to run on Linux what macOS does instead.
    /// </summary>
    public static bool HasLinuxExtras { get; } = !IsMac && AppContext.GetData("BashSemantics.PosixOnly") is null;

    public static int Create => IsMac ? 0x200 : 0x40;

    public static int Exclusive => IsMac ? 0x800 : 0x80;

    public static int NoControllingTerminal => IsMac ? 0x20000 : 0x100;

    public static int Truncate => IsMac ? 0x400 : 0x200;

    public static int Append => IsMac ? 0x8 : 0x400;

    public static int NonBlocking => IsMac ? 0x4 : 0x800;

    public static int CloseOnExec => IsMac ? 0x1000000 : 0x80000;

    public static int DirectoryOnly => Layout switch { Layout.LinuxX64 => 0x10000, Layout.LinuxArm64 => 0x4000, _ => 0x100000 };

    /// <summary><c>O_SEARCH</c> or <c>O_PATH</c></summary>
    public static int SearchOnly => IsMac ? 0x40100000 : 0x200000;

    public static int DuplicateCloseOnExec => IsMac ? 67 : 1030;

    public static int CurrentDirectory => IsMac ? -2 : -100;

    public static int NoFollow => IsMac ? 0x20 : 0x100;

    public static int RemoveDirectory => IsMac ? 0x80 : 0x200;

    public static long KeepTime => IsMac ? -2 : (1 << 30) - 2;

    public static int WaitExitedWithoutReaping => 4 | (IsMac ? 0x20 : 0x1000000);

    // Linux calls that some supported C library has no function for.
    public static nint SysFstatat => IsArm ? 79 : 262;

    public static nint SysPreadv2 => IsArm ? 286 : 327;

    public static nint SysPwritev2 => IsArm ? 287 : 328;

    public static nint SysTgkill => IsArm ? 131 : 234;

    public static nint SysIoctl => IsArm ? 29 : 16;

    public static nint SysPidfdOpen => 434;

    /// <summary>-1 for a resource that this system does not limit.</summary>
    public static int ToNativeResource(Resource resource) => resource switch
    {
        _ when !IsMac => (int)resource,
        <= Resource.Core => (int)resource,
        Resource.ResidentSet or Resource.AddressSpace => 5,
        Resource.LockedMemory => 6,
        Resource.Processes => 7,
        Resource.OpenFiles => 8,
        _ => -1,
    };

    public static ulong FromNativeLimit(ulong limit) => IsMac && limit >= long.MaxValue ? ResourceLimit.Unlimited : limit;

    public static Errno ToErrno(int native) => IsMac ? FromMacErrno(native) : (Errno)native;

    public static Errno FromMacErrno(int native) => native switch
    {
        11 => Errno.Busy,
        < 35 => (Errno)native,
        35 => Errno.TryAgain,
        45 or 78 or 102 => Errno.NotSupported,
        51 => Errno.NetworkUnreachable,
        54 => Errno.ConnectionReset,
        60 => Errno.TimedOut,
        61 => Errno.ConnectionRefused,
        62 => Errno.LinkLoop,
        63 => Errno.NameTooLong,
        65 => Errno.HostUnreachable,
        66 => Errno.NotEmpty,
        69 => Errno.QuotaExceeded,
        >= 85 and <= 88 => Errno.ExecFormat,
        _ => Errno.InputOutput,
    };
}
