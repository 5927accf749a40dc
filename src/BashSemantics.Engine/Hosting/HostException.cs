namespace BashSemantics.Engine.Hosting;

internal enum HostError
{
    InvalidValue, ReadOnly, NotFound, SessionBusy, SessionRemoved,

    /// <summary>Its cause is the program's name or path.</summary>
    ProgramNotAllowed,

    /// <summary>Its cause is the <see cref="Commands.CommandRecord"/>.</summary>
    MockNotMatched,

    /// <summary>Its cause is whatever the host's command gave.</summary>
    CommandFailed,
}

/// <summary>The host, or its script, asked for something that cannot be done. The message is a byte string.</summary>
internal sealed class HostException(HostError error, string message) : Exception(message)
{
    public HostError Error { get; } = error;

    public object? Cause { get; init; }
}
