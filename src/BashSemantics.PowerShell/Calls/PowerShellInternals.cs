using System.Management.Automation.Internal;
using System.Reflection;

namespace BashSemantics.Calls;

/// <summary>
/// What native commands can do and cmdlets have no public way to. This is the only file that uses PowerShell's non-public
/// members; where one is missing, the nearest public behaviour stands in.
/// </summary>
internal static class PowerShellInternals
{
    private const BindingFlags Members = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic;

    private static MethodInfo? ErrorWriter => field ??= FindType("MshCommandRuntime")?.GetMethod(
        "_WriteErrorSkipAllowCheck", Members, [typeof(ErrorRecord), typeof(ActionPreference?), typeof(bool)]);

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
    public static void MarkFailed(object? commandRuntime)
    {
        object? pipeline = Get(commandRuntime, "PipelineProcessor");
        pipeline?.GetType().GetProperty("ExecutionFailed", Members)?.SetValue(pipeline, true);
    }

    /// <summary>Whether the stream goes straight to the screen.</summary>
    public static bool IsDisplayed(PSCmdlet cmdlet, bool error)
    {
        object runtime = cmdlet.CommandRuntime;
        bool isOwnPipe = error && Get(runtime, "ErrorMergeTo")?.ToString() == "None";
        object? pipe = Get(runtime, isOwnPipe ? "ErrorOutputPipe" : "OutputPipe");
        return Get(Get(pipe, "DownstreamCmdlet"), "Command")?.GetType().Name == "OutDefaultCommand";
    }

    /// <summary>The function whose body is calling this, and the state of the code that called it.</summary>
    public static (object? CommandRuntime, InternalCommand? Command, SessionState? Caller) RunningFunction(EngineIntrinsics engine)
    {
        object? processor = Get(Get(engine, "_context"), "CurrentCommandProcessor");
        return (Get(processor, "CommandRuntime"), Get(processor, "Command") as InternalCommand,
            Get(Get(processor, "_previousCommandSessionState"), "PublicSessionState") as SessionState);
    }

    /// <summary>
    /// What <c>Select-Object -First</c> throws to stop the commands before it. Make it while that command is the current one.
    /// </summary>
    public static Exception? CreateUpstreamStop(InternalCommand? command) => command is null ? null
        : FindType("StopUpstreamCommandsException")?.GetConstructor([typeof(InternalCommand)])?.Invoke([command]) as Exception;

    /// <summary>Hands a function's pipeline that exception, as PowerShell itself does for a cmdlet. Returns what to throw.</summary>
    public static Exception? RecordStop(object? commandRuntime, Exception stop) =>
        commandRuntime?.GetType().GetMethod("ManageException", Members, [typeof(Exception)])?.Invoke(commandRuntime, [stop]) as Exception;

    /// <summary>The error that <c>$PSNativeCommandUseErrorActionPreference</c> asks for.</summary>
    public static ErrorRecord CreateExitError(string name, int status)
    {
        const string Id = "ProgramExitedWithNonZeroCode";
        string message = FormattableString.Invariant($"Program \"{name}\" ended with non-zero exit code: {status}.");
        var exception = FindType("NativeCommandExitException")
            ?.GetConstructor(Members, [typeof(string), typeof(int), typeof(int), typeof(string), typeof(string)])
            ?.Invoke([name, status, Environment.ProcessId, message, Id]) as Exception;
        return new ErrorRecord(exception ?? new RuntimeException(message), Id, ErrorCategory.NotSpecified, name);
    }

    /// <summary>The text of the command that called a function. It is public, but newer than the reference assembly.</summary>
    public static string? Statement(InvocationInfo invocation) => Get(invocation, "Statement") as string;

    /// <summary>
    /// On Unix, .NET keeps the terminal raw unless one of its own child processes is running. This counts a script as one, or takes
    /// it off the count.
    /// </summary>
    public static void CountTerminalUser(int change) => typeof(System.Diagnostics.Process)
        .GetMethod("ConfigureTerminalForChildProcesses", BindingFlags.Static | BindingFlags.NonPublic, [typeof(int), typeof(bool)])
        ?.Invoke(null, [change, true]);

    private static Type? FindType(string name) => typeof(PSObject).Assembly.GetType($"System.Management.Automation.{name}");

    private static object? Get(object? target, string name)
    {
        for (Type? type = target?.GetType(); type is not null; type = type.BaseType)
        {
            switch (type.GetMember(name, MemberTypes.Property | MemberTypes.Field, Members | BindingFlags.DeclaredOnly))
            {
                case [PropertyInfo property]:
                    return property.GetValue(target);
                case [FieldInfo field]:
                    return field.GetValue(target);
            }
        }

        return null;
    }
}
