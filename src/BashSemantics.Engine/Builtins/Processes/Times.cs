using BashSemantics.Engine.Execution;
using BashSemantics.Engine.Platform;

namespace BashSemantics.Engine.Builtins;

/// <summary><c>times</c>: the processor time that this process has used, then that of the shell's programs.</summary>
internal sealed class Times() : Builtin("times")
{
    public override bool IsSpecial => true;

    public override int Run(Invocation call) =>
        call.TryParseOptions("", out _)
            ? call.Write(Line(call.Shell, call.Shell.Platform.Processes.HostTimes) + Line(call.Shell, call.Shell.ChildTimes))
            : Status.Misuse;

    private static string Line(Shell shell, CpuTimes times) =>
        $"{TimedNode.Duration(shell, times.User, 3, isLong: true)} {TimedNode.Duration(shell, times.System, 3, isLong: true)}\n";
}
