using BashSemantics.Engine.Execution;
using BashSemantics.Engine.Hosting.Calls;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Hosting.Commands;

/// <summary>A registered command, on the script's thread.</summary>
internal sealed class RegisteredRun(RegisteredCommand command, CallLine line) : IUtility
{
    public int Run(UtilityCall call)
    {
        var record = CommandRecord.Of(command.Name, call);
        record.Status = new CommandMessage(command.Command, record, line).Run(call);
        if (record.Status is int status)
        {
            return status;
        }

        string complaint = $"{command.Name}: a registered command can run only while a cmdlet is running in its session\n";
        call.Files.Descriptors[2]?.Write(ByteString.ToBytes(complaint), call.Cancellation);
        return Status.CannotExecute;
    }
}
