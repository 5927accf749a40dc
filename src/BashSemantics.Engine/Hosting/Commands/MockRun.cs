using BashSemantics.Engine.Execution;
using BashSemantics.Engine.Hosting.Calls;

namespace BashSemantics.Engine.Hosting.Commands;

/// <summary>A call of a mocked name, on the script's thread. A fixed answer needs no turn on the host's.</summary>
internal sealed class MockRun(string name, SessionCommands commands, CallLine line) : IUtility
{
    /// <summary>How long to wait for input that the mock merely shares with the rest of the script.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(2);

    public int Run(UtilityCall call)
    {
        var record = CommandRecord.Of(name, call);
        commands.Record(record);
        if (Choose(record, call) is not { } mock)
        {
            line.Fail(new HostException(HostError.MockNotMatched, $"No mock of '{name}' matches this call.") { Cause = record });
            return Status.CannotExecute;
        }

        int status;
        if (mock.Command is { } command)
        {
            status = AskHost(command, record, call);
        }
        else
        {
            record.Status = status = mock.Status;
            Write(call, OutputStream.Output, mock.Output);
            Write(call, OutputStream.Error, mock.Error);
        }

        record.Status = status;
        NoteInput(record, call);
        return status;
    }

    private static void Write(UtilityCall call, OutputStream stream, byte[] bytes)
    {
        if (bytes.Length > 0)
        {
            call.Files.Descriptors[(int)stream]?.Write(bytes, call.Cancellation);
        }
    }

    /// <summary>The real program may or may not read its input, so the mock looks at it and leaves it for the next command.</summary>
    private static void NoteInput(CommandRecord record, UtilityCall call)
    {
        if (record.Input.IsEmpty && call.Files.Descriptors[0] is { IsUnread: true } input)
        {
            TimeSpan patience = input.IsShared ? Patience : Timeout.InfiniteTimeSpan;
            record.AddInput(input.Preview(CommandRecord.MostInput, patience, call.Cancellation).Span);
        }
    }

    private Mock? Choose(CommandRecord record, UtilityCall call)
    {
        IReadOnlyList<Mock> mocks = commands.Table.Mocks;
        for (int i = mocks.Count - 1; i >= 0; i--)
        {
            Mock mock = mocks[i];
            if (mock.Name == name && mock.TextFilter?.Invoke(record.ArgumentText) != false
                && (mock.Filter is null || AskHost(mock.Filter, record, call) == Status.Success))
            {
                return mock;
            }
        }

        return null;
    }

    private int AskHost(IHostCommand command, CommandRecord record, UtilityCall call)
    {
        if (new CommandMessage(command, record, line).Run(call) is int status)
        {
            return status;
        }

        // A call that is being stopped refuses its commands too, and that is no fault of the test's.
        if (!line.IsStopping)
        {
            line.Fail(new HostException(
                HostError.MockNotMatched, $"The mock of '{name}' has a script block, and no cmdlet was running to run it for this call.")
            {
                Cause = record,
            });
        }

        return Status.CannotExecute;
    }
}
