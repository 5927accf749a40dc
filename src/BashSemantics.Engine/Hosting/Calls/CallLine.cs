using BashSemantics.Engine.Platform;
using BashSemantics.Engine.State;

namespace BashSemantics.Engine.Hosting.Calls;

/// <summary>How a script's threads reach the call that started them, also when it is over and they are its jobs.</summary>
internal sealed class CallLine(Session session, Mailbox mailbox, ProcessGroup group, ShellLimits limits, CancellationToken stopping)
{
    private bool isJudged;

    public ShellLimits Limits => limits;

    public bool IsStopping => stopping.IsCancellationRequested;

    /// <summary>For a message that needs an answer. False if no call is running in the session.</summary>
    public bool TryPost(Message message) => session.Mail.TryPost(message, mailbox);

    /// <summary>For a message that needs none. It is dropped once the call is over.</summary>
    public void Send(Message message, CancellationToken cancellation)
    {
        if (!Volatile.Read(ref isJudged))
        {
            mailbox.Send(message, cancellation);
        }
    }

    /// <summary>Kills all that the call started. Nothing in the script can catch this.</summary>
    public void Fail(Exception failure)
    {
        lock (this)
        {
            if (isJudged && failure is HostException fault)
            {
                session.Commands.KeepFault(fault);
            }

            group.Failure ??= failure;
        }

        session.Table.Fail(group, failure);
    }

    /// <summary>As <see cref="Fail"/>, on a thread of the script's, which must not go on.</summary>
    public void FailAndEnd(Exception failure, LogicalProcess process)
    {
        Fail(failure);
        process.Signal(Signals.Kill);
        throw new OperationCanceledException();
    }

    /// <summary>Returns what has failed the call. From now on a fault is kept in the session, for whoever comes next.</summary>
    public Exception? Judge()
    {
        lock (this)
        {
            Exception? failure = isJudged ? null : group.Failure;
            isJudged = true;
            return failure;
        }
    }
}
