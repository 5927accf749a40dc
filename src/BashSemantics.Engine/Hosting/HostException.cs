namespace BashSemantics.Engine.Hosting;

internal enum HostError { InvalidValue, ReadOnly, NotFound, SessionBusy, SessionRemoved }

/// <summary>The host asked for something that cannot be done, and nothing has changed. The message is a byte string.</summary>
internal sealed class HostException(HostError error, string message) : Exception(message)
{
    public HostError Error { get; } = error;
}
