using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using BashSemantics.Engine.Platform.Unix;
using BashSemantics.Engine.Platform.Windows;

// Native calls take only numbers and pointers, so ReadyToRun compiles them ahead of time and none needs a stub from the JIT.
[assembly: DisableRuntimeMarshalling]

namespace BashSemantics.Engine.Platform;

/// <summary>The platform that this process runs on.</summary>
internal static class HostPlatform
{
    /// <exception cref="PlatformNotSupportedException">The layouts of this system's structures are not known.</exception>
    public static IPlatform Current => field ??= Create();

    private static IPlatform Create()
    {
        if (RuntimeInformation.ProcessArchitecture is Architecture.X64 or Architecture.Arm64)
        {
            if (OperatingSystem.IsLinux() || OperatingSystem.IsMacOS())
            {
                return new UnixPlatform();
            }

            if (OperatingSystem.IsWindows())
            {
                return new WindowsPlatform();
            }
        }

        throw new PlatformNotSupportedException(
            $"BashSemantics needs Linux, macOS or Windows on x64 or Arm64, and this is {RuntimeInformation.RuntimeIdentifier}.");
    }
}
