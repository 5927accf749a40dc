using BashSemantics.Engine.Execution;
using BashSemantics.Engine.Hosting.Calls;

namespace BashSemantics.Engine.Hosting.Commands;

/// <summary>Gives the host's commands their turns, on the host's thread, for one call.</summary>
/// <param name="lender">The session, if the call runs in it.</param>
internal sealed class CommandServer(Session? lender, Mailbox mailbox, CancellationToken timeout) : IDisposable
{
    /// <summary>The runs that are waiting for input.</summary>
    private readonly Dictionary<CommandMessage, (IHostCommandRun Run, CommandChannel Channel)> open = [];

    public void Serve(CommandMessage message, Call call, ICallHost host)
    {
        // A run that began in an earlier call ended with that.
        if (message.HasHadTurn && !open.ContainsKey(message))
        {
            message.Refuse();
        }

        if (!message.TryBeginTurn())
        {
            return;
        }

        bool isLent = lender?.TryLend(message.AskingThread) == true;
        int? status = Status.Failure;
        try
        {
            status = TakeTurn(message, () => DrainOutput(call, host));
        }
        finally
        {
            if (isLent)
            {
                lender!.EndLoan();
            }

            message.EndTurn(status);
            if (status is not null && open.Remove(message, out (IHostCommandRun Run, CommandChannel) ended))
            {
                ended.Run.Dispose();
            }
        }
    }

    public void Dispose()
    {
        foreach ((IHostCommandRun run, _) in open.Values)
        {
            run.Dispose();
        }

        open.Clear();
    }

    private int? TakeTurn(CommandMessage message, Action drainOutput)
    {
        if (!open.TryGetValue(message, out (IHostCommandRun Run, CommandChannel Channel) known))
        {
            var created = new CommandChannel(message, timeout);
            known = open[message] = (message.Command.Start(created), created);
            message.InputUse = known.Run.Input;
            if (message.InputUse == InputUse.Whole)
            {
                return null;
            }
        }

        known.Channel.BeginTurn(drainOutput);
        int? status = known.Run.TakeTurn(message.Input.Span, message.IsEndOfInput || message.InputUse == InputUse.None);
        known.Channel.EndTurn();
        return status;
    }

    private void DrainOutput(Call call, ICallHost host)
    {
        while (mailbox.TakeOutput() is { } written)
        {
            written.Deliver(call, host);
        }
    }
}
