namespace BashSemantics.Utilities.Framework;

/// <summary>Ends a utility with a message, unless one is already out, and with the given status or its usual one for trouble.</summary>
internal sealed class UtilityException(string? complaint, int? status = null) : Exception(complaint)
{
    public string? Complaint { get; } = complaint;

    public int? Status { get; } = status;

    /// <summary>The command line is at fault, so the message points to <c>--help</c>.</summary>
    public bool IsUsage { get; private init; }

    public static UtilityException Usage(string complaint, int? status = null) => new(complaint, status) { IsUsage = true };

    public static void ThrowIfFailed(Errno error, string what, int? status = null)
    {
        if (error != Errno.None)
        {
            throw new UtilityException($"{what}: {error.Message()}", status);
        }
    }
}
