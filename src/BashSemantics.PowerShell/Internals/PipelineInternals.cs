using System.Management.Automation.Internal;
using System.Reflection;
using BashSemantics.Engine.Hosting;

namespace BashSemantics.Internals;

/// <summary>What native commands can do to their pipeline, and cmdlets have no public way to.</summary>
internal static class PipelineInternals
{
    /// <summary>Writes a line that <c>2>&amp;1</c> captures, but that neither trips <c>Stop</c> nor enters <c>$Error</c>.</summary>
    public static void WriteStandardError(PSCmdlet cmdlet, string line)
    {
        var record = new ErrorRecord(new RemoteException(line), "NativeCommandErrorMessage", ErrorCategory.NotSpecified, line);
        MethodInfo? writer = Hidden.FindRuntimeMethod(
            cmdlet.CommandRuntime, "_WriteErrorSkipAllowCheck", typeof(ErrorRecord), typeof(ActionPreference?), typeof(bool));
        if (writer is not null)
        {
            writer.Invoke(cmdlet.CommandRuntime, BindingFlags.DoNotWrapExceptions, null, [record, null, true], null);
        }
        else
        {
            cmdlet.Host.UI.WriteErrorLine(line);
        }
    }

    /// <summary>Makes <c>$?</c> false with no error record. If this returns false, only writing one can.</summary>
    public static bool TryMarkFailed(object? commandRuntime)
    {
        object? pipeline = Hidden.Get(commandRuntime, "PipelineProcessor");
        Hidden.Set(pipeline, "ExecutionFailed", true);
        return Hidden.Has(pipeline, "ExecutionFailed");
    }

    /// <summary>True in a job or a remote session, where the process's standard streams are PowerShell's own channel.</summary>
    public static bool IsServerSide(PSCmdlet cmdlet) =>
        Hidden.GetStatic(Hidden.FindType("NativeCommandProcessor"), "IsServerSide") is bool isServerSide
            ? isServerSide
            : cmdlet.Host.Name == "ServerRemoteHost";

    /// <summary>The function whose body is calling this, and the state of the code that called it.</summary>
    public static (InternalCommand? Command, SessionState? Caller) RunningFunction(EngineIntrinsics engine)
    {
        object? processor = Hidden.Get(Hidden.Get(engine, "_context"), "CurrentCommandProcessor");
        return (Hidden.Get(processor, "Command") as InternalCommand,
            Hidden.Get(Hidden.Get(processor, "_previousCommandSessionState"), "PublicSessionState") as SessionState);
    }

    public static object? RuntimeOf(InternalCommand? command) => Hidden.Get(command, "commandRuntime");

    /// <summary>
    /// What <c>Select-Object -First</c> throws to stop the commands before it. Make it while that command is the current one.
    /// </summary>
    public static Exception? CreateUpstreamStop(InternalCommand? command) =>
        command is null ? null : Hidden.Create("StopUpstreamCommandsException", [typeof(InternalCommand)], command) as Exception;

    /// <summary>Hands a function's pipeline that exception, as PowerShell itself does for a cmdlet. Returns what to throw.</summary>
    public static Exception? RecordStop(object? commandRuntime, Exception stop) =>
        Hidden.FindRuntimeMethod(commandRuntime, "ManageException", typeof(Exception))?.Invoke(commandRuntime, [stop]) as Exception;

    /// <summary>The exception that <c>$PSNativeCommandUseErrorActionPreference</c> asks for.</summary>
    public static Exception CreateExitException(string name, int status, string message, string errorId) =>
        Hidden.Create(
            "NativeCommandExitException", [typeof(string), typeof(int), typeof(int), typeof(string), typeof(string)],
            name, status, Environment.ProcessId, message, errorId) as Exception
        ?? new RuntimeException(message);

    /// <summary>
    /// On Unix, .NET keeps the terminal raw unless one of its own child processes is running. This counts a script as one, or takes
    /// it off the count. Without it the call still sets the terminal's mode by itself.
    /// </summary>
    public static void CountTerminalUser(int change) =>
        NonPublicMembers.OfProcess("ConfigureTerminalForChildProcesses", typeof(int), typeof(bool))?.Invoke(null, [change, true]);
}
