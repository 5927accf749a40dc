using BashSemantics.Engine.Execution;
using BashSemantics.Engine.Platform;
using BashSemantics.Engine.State;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Hosting;

/// <summary>A command that the host serves.</summary>
/// <param name="Handler">Means something only to the host.</param>
/// <param name="ReadsInput">If false, standard input is left for the script's next command.</param>
internal sealed record HostCommand(object Handler, bool ReadsInput);

/// <summary>The session's registered commands, as one call and its jobs see them.</summary>
internal sealed class HostCommandCatalog(Session session, Mailbox mailbox, ShellLimits limits, Action<Exception> fail) : IUtilityCatalog
{
    public IEnumerable<string> Names => session.Commands.Keys;

    public IUtility? Find(string name) => session.Commands.TryGetValue(name, out HostCommand? command) ? new Proxy(this, command) : null;

    /// <summary>
    /// The host has one thread, so in <c>a | b</c> neither may wait for the other: input is read before the host is asked.
    /// </summary>
    private int Run(HostCommand command, UtilityCall call)
    {
        var message = new CommandMessage(command, call.Arguments, command.ReadsInput ? ReadInput(call) : default, limits, fail);
        if ((mailbox.TryPost(message) || session.TryPost(message)) && message.Relay(call) is int status)
        {
            return status;
        }

        string complaint = $"{call.Arguments[0]}: a registered command can run only while a cmdlet is running in its session\n";
        call.Files.Descriptors[2]?.Write(ByteString.ToBytes(complaint), call.Cancellation);
        return Status.CannotExecute;
    }

    private ReadOnlyMemory<byte> ReadInput(UtilityCall call)
    {
        var input = new ByteQueue([]);
        while (call.Files.Descriptors[0]?.Read(input.Reserve(4096), call.Cancellation) is > 0 and int count)
        {
            call.Cancellation.ThrowIfCancellationRequested();
            input.Commit(count);
            limits.CheckCaptured(input.Count);
        }

        return input.Memory;
    }

    private sealed class Proxy(HostCommandCatalog catalog, HostCommand command) : IUtility
    {
        public int Run(UtilityCall call) => catalog.Run(command, call);
    }
}
