using BashSemantics.Engine.Hosting;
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
            _ => new(new ArgumentException(message), "BashInvalidValue", ErrorCategory.InvalidArgument, target),
        };
    }

    public static HostException Invalid(string message) => new(HostError.InvalidValue, ByteString.FromUnicode(message));

    public static ErrorRecord NotFound(string message, object? target) =>
        new(new ItemNotFoundException(message), "BashNotFound", ErrorCategory.ObjectNotFound, target);

    public static string EncodingWarning(string path) =>
        $"'{path}' is not valid UTF-8, so it is read byte for byte. If it has another encoding, name that with -Encoding.";

    /// <summary>The error that <c>$PSNativeCommandUseErrorActionPreference</c> asks for.</summary>
    public static ErrorRecord NonZeroExit(string name, int status)
    {
        string message = FormattableString.Invariant($"Program \"{name}\" ended with non-zero exit code: {status}.");
        return new ErrorRecord(
            PipelineInternals.CreateExitException(name, status, message, NonZeroExitId), NonZeroExitId, ErrorCategory.NotSpecified, name);
    }

    public static ErrorRecord Timeout(TimeSpan limit) => new(
        new TimeoutException(
            FormattableString.Invariant($"The bash script timed out after {limit.TotalSeconds} seconds, and was stopped.")),
        "BashTimeout", ErrorCategory.OperationTimeout, null);

    public static ErrorRecord Internal(Exception failure) => new(
        new InvalidOperationException(
            $"The bash script was stopped by a fault in BashSemantics: {Secrets.Mask(failure.Message)}", failure),
        "BashInternalError", ErrorCategory.NotSpecified, null);
}
