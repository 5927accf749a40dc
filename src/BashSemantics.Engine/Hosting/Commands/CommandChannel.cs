using System.Runtime.ExceptionServices;
using BashSemantics.Engine.Hosting.Calls;

namespace BashSemantics.Engine.Hosting.Commands;

/// <summary>What a command of the host's has of the script that runs it. Used on the host's thread.</summary>
internal sealed class CommandChannel(CommandMessage message, CancellationToken timeout)
{
    private Action? drainOutput;
    private ExceptionDispatchInfo? hostFailure;

    public CommandRecord Record => message.Record;

    /// <summary>Set when the call's time is up.</summary>
    public CancellationToken Timeout => timeout;

    /// <summary>True once the command was signalled, or its reader has gone. It should end.</summary>
    public bool IsUnwanted => message.IsUnwanted || hostFailure is not null;

    /// <summary>Never blocks.</summary>
    public void Write(OutputStream stream, ReadOnlySpan<byte> bytes)
    {
        message.Write(stream, bytes);
        if (!message.IsBackedUp || hostFailure is not null)
        {
            return;
        }

        try
        {
            // The command's output may be waiting for room in the mailbox.
            drainOutput?.Invoke();
        }
        catch (Exception failure)
        {
            // It comes from whatever takes the call's output, so it is not the command's to catch.
            hostFailure = ExceptionDispatchInfo.Capture(failure);
        }
    }

    /// <summary>Fails the whole call, whatever the script would make of a status. The host gets the cause back.</summary>
    public void FailCall(object cause) =>
        message.Fail(new HostException(HostError.CommandFailed, $"The command '{Record.Name}' has failed.") { Cause = cause });

    public void BeginTurn(Action drain) => drainOutput = drain;

    public void EndTurn() => hostFailure?.Throw();
}
