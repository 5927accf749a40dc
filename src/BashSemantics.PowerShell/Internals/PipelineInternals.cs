using System.Management.Automation.Internal;
using System.Reflection;

namespace BashSemantics.Internals;

/// <summary>What native commands can do to their pipeline, and cmdlets have no public way to.</summary>
internal static class PipelineInternals
{
    private static MethodInfo? ErrorWriter => field ??= Hidden.FindType("MshCommandRuntime")?.GetMethod(
        "_WriteErrorSkipAllowCheck", Hidden.Members, [typeof(ErrorRecord), typeof(ActionPreference?), typeof(bool)]);

    private static PropertyInfo? ServerSide => field ??= Hidden.FindType("NativeCommandProcessor")?.GetProperty("IsServerSide", Hidden.Members);

    /// <summary>Writes a line that <c>2>&amp;1</c> captures, but that neither trips <c>Stop</c> nor enters <c>$Error</c>.</summary>
    public static void WriteStandardError(PSCmdlet cmdlet, string line)
    {
        var record = new ErrorRecord(new RemoteException(line), "NativeCommandErrorMessage", ErrorCategory.NotSpecified, line);
        if (ErrorWriter?.DeclaringType?.IsInstanceOfType(cmdlet.CommandRuntime) == true)
        {
            ErrorWriter.Invoke(cmdlet.CommandRuntime, BindingFlags.DoNotWrapExceptions, null, [record, null, true], null);
        }
        else
        {
            cmdlet.Host.UI.WriteErrorLine(line);
        }
    }

    /// <summary>Makes <c>$?</c> false with no error record. Without it, only <c>$LASTEXITCODE</c> tells.</summary>
    public static void MarkFailed(object? commandRuntime) =>
        Hidden.Set(Hidden.Get(commandRuntime, "PipelineProcessor"), "ExecutionFailed", true);

    /// <summary>True in a job or a remote session, where the process's standard streams are PowerShell's own channel.</summary>
    public static bool IsServerSide(PSCmdlet cmdlet) => ServerSide?.GetValue(null) as bool? ?? cmdlet.Host.Name == "ServerRemoteHost";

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
    public static Exception? CreateUpstreamStop(InternalCommand? command) => command is null ? null
        : Hidden.FindType("StopUpstreamCommandsException")?.GetConstructor([typeof(InternalCommand)])?.Invoke([command]) as Exception;

    /// <summary>Hands a function's pipeline that exception, as PowerShell itself does for a cmdlet. Returns what to throw.</summary>
    public static Exception? RecordStop(object? commandRuntime, Exception stop) => commandRuntime?.GetType()
        .GetMethod("ManageException", Hidden.Members, [typeof(Exception)])?.Invoke(commandRuntime, [stop]) as Exception;

    /// <summary>The exception that <c>$PSNativeCommandUseErrorActionPreference</c> asks for.</summary>
    public static Exception CreateExitException(string name, int status, string message, string errorId) =>
        Hidden.FindType("NativeCommandExitException")
            ?.GetConstructor(Hidden.Members, [typeof(string), typeof(int), typeof(int), typeof(string), typeof(string)])
            ?.Invoke([name, status, Environment.ProcessId, message, errorId]) as Exception
        ?? new RuntimeException(message);

    /// <summary>
    /// On Unix, .NET keeps the terminal raw unless one of its own child processes is running. This counts a script as one, or takes
    /// it off the count.
    /// </summary>
    public static void CountTerminalUser(int change) => typeof(System.Diagnostics.Process)
        .GetMethod("ConfigureTerminalForChildProcesses", BindingFlags.Static | BindingFlags.NonPublic, [typeof(int), typeof(bool)])
        ?.Invoke(null, [change, true]);
}
