using BashSemantics.Engine.Execution;
using BashSemantics.Engine.Hosting.Calls;
using BashSemantics.Engine.State;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Hosting.Commands;

/// <summary>The session's commands, as one call and its jobs see them. Used on the script's threads.</summary>
internal sealed class CommandDispatcher(Session session, Mailbox mailbox, ShellLimits limits, Action<Exception> fail) : IUtilityCatalog
{
    public IEnumerable<string> Names => session.Commands.Registered.Select(command => command.Name);

    public IUtility? Find(string name) => session.Commands.FindRegistered(name) is { } command ? new Proxy(this, command) : null;

    private int Run(RegisteredCommand command, UtilityCall call)
    {
        var record = new CommandRecord(command.Name, [.. call.Arguments.Skip(1)], call.Environment, call.Files.Directory);
        record.Status = new CommandMessage(command.Command, record, limits, fail).Run(call, message => session.Mail.TryPost(message, mailbox));
        if (record.Status is int status)
        {
            return status;
        }

        string complaint = $"{command.Name}: a registered command can run only while a cmdlet is running in its session\n";
        call.Files.Descriptors[2]?.Write(ByteString.ToBytes(complaint), call.Cancellation);
        return Status.CannotExecute;
    }

    private sealed class Proxy(CommandDispatcher dispatcher, RegisteredCommand command) : IUtility
    {
        public int Run(UtilityCall call) => dispatcher.Run(command, call);
    }
}
