using BashSemantics.Engine.Hosting;
using BashSemantics.Engine.Hosting.Commands;
using BashSemantics.Engine.Text;
using BashSemantics.Internals;
using BashSemantics.Values;

namespace BashSemantics;

/// <summary>The module's error records. Scripts test their ids, so those must stay.</summary>
internal static class Errors
{
    public const string NonZeroExitId = "ProgramExitedWithNonZeroCode";

    /// <summary>The record for one of the engine's own exceptions; null for any other.</summary>
    public static ErrorRecord? Translate(Exception failure, object? target = null) => failure switch
    {
        HostException refusal => From(refusal, target),
        LimitException limit =>
            new(new InvalidOperationException($"bash: {limit.Message}"), "BashLimit", ErrorCategory.LimitsExceeded, target),
        _ => null,
    };

    public static ErrorRecord From(HostException refusal, object? target = null)
    {
        string message = Secrets.Mask(ByteString.ToUnicode(refusal.Message));
        return refusal.Error switch
        {
            HostError.ReadOnly => new(new InvalidOperationException(message), "BashReadOnly", ErrorCategory.WriteError, target),
            HostError.NotFound => NotFound(message, target),
            HostError.SessionBusy => new(new InvalidOperationException(message), "BashSessionBusy", ErrorCategory.ResourceBusy, target),
            HostError.SessionRemoved =>
                new(new InvalidOperationException(message), "BashSessionRemoved", ErrorCategory.InvalidOperation, target),
            HostError.ProgramNotAllowed => NotAllowed(message, ByteString.ToUnicode((string)refusal.Cause!)),
            HostError.MockNotMatched => NotMatched(message, new BashInvocation((CommandRecord)refusal.Cause!)),
            HostError.CommandFailed => (ErrorRecord)refusal.Cause!,
            _ => new(new ArgumentException(message), "BashInvalidValue", ErrorCategory.InvalidArgument, target),
        };
    }

    public static HostException Invalid(string message) => new(HostError.InvalidValue, ByteString.FromUnicode(message));

    public static ErrorRecord NotFound(string message, object? target) =>
        new(new ItemNotFoundException(message), "BashNotFound", ErrorCategory.ObjectNotFound, target);

    public static string EncodingWarning(string path) =>
        $"'{path}' is not valid UTF-8, so it is read byte for byte. If it has another encoding, name that with -Encoding.";

    /// <summary>The error that <c>$PSNativeCommandUseErrorActionPreference</c> asks for.</summary>
    public static ErrorRecord NonZeroExit(string name, BashFailure failure)
    {
        string message = FormattableString.Invariant($"Program \"{name}\" ended with non-zero exit code: {failure.ExitCode}.\n{failure}");
        Exception exception = PipelineInternals.CreateExitException(name, failure.ExitCode, message, NonZeroExitId);
        return new ErrorRecord(exception, NonZeroExitId, ErrorCategory.NotSpecified, name);
    }

    public static ErrorRecord Failed(string name, BashFailure failure) => new(
        new InvalidOperationException(FormattableString.Invariant($"{name} failed with exit code {failure.ExitCode}.\n{failure}")),
        "BashFailed", ErrorCategory.InvalidResult, failure);

    public static ErrorRecord Syntax(BashSyntaxError error) =>
        new(new InvalidDataException(error.ToString()), "BashSyntaxError", ErrorCategory.ParserError, error);

    public static ErrorRecord Timeout(TimeSpan limit, BashResult soFar) => new(
        new TimeoutException(FormattableString.Invariant(
            $"The bash script timed out after {limit.TotalSeconds} seconds, and was stopped.\n{soFar.Failure}")),
        "BashTimeout", ErrorCategory.OperationTimeout, soFar);

    public static ErrorRecord Internal(Exception failure) => new(
        new InvalidOperationException(
            $"The bash script was stopped by a fault in BashSemantics: {Secrets.Mask(failure.Message)}", failure),
        "BashInternalError", ErrorCategory.NotSpecified, null);

    private static ErrorRecord NotAllowed(string message, string program) => new(
        new InvalidOperationException($"{message} Mock it with Register-BashMock, or add it to the session's -AllowProgram."),
        "BashProgramNotAllowed", ErrorCategory.PermissionDenied, program);

    private static ErrorRecord NotMatched(string message, BashInvocation call) => new(
        new InvalidOperationException(
            FormattableString.Invariant($"{message}\nCommand: {call}\nat {call.File ?? "<No file>"}: line {call.Line}")),
        "BashMockNotMatched", ErrorCategory.ObjectNotFound, call);
}
