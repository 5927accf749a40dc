using BashSemantics.Engine.Execution;
using BashSemantics.Engine.Platform;
using BashSemantics.Engine.State;

namespace BashSemantics.Engine.Hosting.Launchers;

/// <summary>A real program that the script started, as the launchers that it starts in turn need to know it.</summary>
internal sealed class LauncherCaller
{
    public LauncherCaller(IProgramPolicy policy, Launch launch)
    {
        Policy = policy;
        Site = launch.Caller;
        OpenFile? input = launch.Files.Descriptors[0];
        HasUnreadInput = input?.IsUnread == true;
        InputHandle = OperatingSystem.IsWindows() && input is not null ? input.GetHandleForProgram() : 0;
        if (OperatingSystem.IsLinux() && input is not null
            && launch.Files.Platform.Files.Stat($"/proc/self/fd/{input.GetHandleForProgram()}", true, out FileStatus status) == Errno.None)
        {
            Input = status;
        }
    }

    public IProgramPolicy Policy { get; }

    public CommandSite? Site { get; }

    /// <summary>False where the script is reading the program's input itself, as in a <c>while read</c>.</summary>
    public bool HasUnreadInput { get; }

    /// <summary>The identity of that input, where the system tells.</summary>
    public FileStatus Input { get; }

    /// <summary>On Windows, that input's handle. It may have been closed since, so it is only for comparing.</summary>
    public nint InputHandle { get; }
}
