using System.Diagnostics;
using BashSemantics.Engine.Hosting.Commands;
using BashSemantics.Engine.Hosting.Values;
using BashSemantics.Engine.Platform;
using BashSemantics.Engine.State;

namespace BashSemantics.Engine.Hosting.Calls;

/// <summary>
/// One run of a script, from the host's thread. Creating it takes the session and starts the script. The host then adds input, and
/// calls <see cref="Finish"/>, which passes messages on until the end, gives the session back and publishes its changes. Disposing
/// it before that stops the script.
/// </summary>
internal sealed class Call : IDisposable
{
    public const int InterruptedStatus = ExitState.SignalBase + Signals.Interrupt;

    private const int MostMessagesPerItem = 64, PromptDelayMilliseconds = 30, KeptErrorBytes = 4096, KeptOutputBytes = 1 << 20;
    private readonly Session session;
    private readonly CallRequest request;
    private readonly ScriptWorker worker;
    private readonly TerminalLoan? terminal;
    private readonly long startedAt = Stopwatch.GetTimestamp();
    private SessionAccess? access;
    private CommandServer? server;
    private OutputTail? lastErrors, lastOutput;
    private volatile bool isInterrupted;
    private bool isReleased;

    /// <param name="countTerminalUser">Tells the host's runtime that a script has taken the terminal (+1) or left it (-1).</param>
    /// <exception cref="HostException">The call cannot start.</exception>
    public Call(Session session, CallRequest request, CancellationToken cancellation, Action<int>? countTerminalUser = null)
    {
        this.session = session;
        this.request = request;
        access = session.Open(cancellation);
        try
        {
            access.PublishEdits();
            session.Link?.Lend(session, request.Settings);
            worker = new ScriptWorker(session, request);
        }
        catch
        {
            LeaveSession();
            throw;
        }

        if (request.Isolation != Isolation.None)
        {
            LeaveSession();
        }

        CapturedBytes = worker.Shell.Limits.CapturedBytes;
        terminal = request.KeepsOffTerminal ? null : TerminalLoan.For(worker.Shell.Platform, countTerminalUser);
        worker.Start(terminal?.Interrupt);
    }

    /// <summary>True once the script has ended and its output has been delivered.</summary>
    public bool HasEnded { get; private set; }

    /// <summary>The most output that the host may hold at once.</summary>
    public int CapturedBytes { get; }

    /// <inheritdoc cref="ScriptWorker.HasRunProgram"/>
    public bool HasRunProgram => worker.HasRunProgram;

    /// <summary>Whether more input needs no waiting, and there is nothing else to do first.</summary>
    public bool IsReadyForInput => !HasEnded && Mailbox.IsEmpty && worker.Input!.HasRoom;

    /// <summary>Runs the host's commands for this call.</summary>
    public CommandServer Server => server ??= new CommandServer(
        request.Isolation == Isolation.None ? session : null, Mailbox, request.Timeout is null ? default : worker.Stopping);

    public Session Session => session;

    private Mailbox Mailbox => worker.Mailbox;

    /// <summary>Never blocks. Follow it with <see cref="WaitForRoom"/>.</summary>
    public void AddInput(ReadOnlySpan<byte> bytes) => worker.Input!.Add(bytes);

    /// <summary>Passes messages on until the script can take more input, or has ended.</summary>
    public void WaitForRoom(ICallHost host) => Pump(host, untilRoom: true);

    /// <summary>Ctrl+C: the host's thread gets <see cref="OperationCanceledException"/>. Any thread may call this.</summary>
    public void Interrupt()
    {
        isInterrupted = true;
        worker.Stop(Signals.Interrupt);
        Mailbox.Ring();
    }

    public CallResult Finish(ICallHost host)
    {
        worker.Input?.Close();
        Pump(host, untilRoom: false);
        var result = new CallResult(worker.Status, Stopwatch.GetElapsedTime(startedAt))
        {
            TimedOut = worker.TimedOut,
            HasRunProgram = worker.HasRunProgram,
            Fault = worker.Judge() ?? session.Commands.TakeFault(),
            Culprit = ScriptPlace.Of(worker.Culprit),
            LastErrors = worker.Status != 0 || worker.TimedOut ? lastErrors?.ToBytes() ?? [] : [],
            LastOutput = worker.TimedOut ? lastOutput?.ToBytes() ?? [] : [],
        };
        Action? assignReferences = null;
        if (!result.TimedOut && result.Fault is null)
        {
            assignReferences = request.Settings.References.Collect(worker.Shell);
            if (request.DescribesChanges)
            {
                result = WithChanges(result);
            }
        }

        Release();
        assignReferences?.Invoke();
        return result;
    }

    /// <summary>
    /// Stops a script that has not been finished, and returns the status that it should count as: 130 after Ctrl+C, and 0 if it was
    /// stopped only because the host has had enough.
    /// </summary>
    /// <param name="output">After Ctrl+C, takes what the script's traps write. Other output is dropped.</param>
    public int? Abandon(Action<OutputStream, byte[]>? output = null)
    {
        if (isReleased)
        {
            return null;
        }

        bool wasInterrupted = isInterrupted || worker.WasInterrupted;
        int status = worker.HasEnded ? worker.Status : 0;
        try
        {
            worker.Abandon(Signals.Terminate, wasInterrupted ? output : null);
        }
        finally
        {
            Release();
        }

        return wasInterrupted ? InterruptedStatus : status;
    }

    public void Dispose() => Abandon();

    public void NoteEnd() => HasEnded = true;

    public void NoteOutput(OutputStream stream, byte[] bytes)
    {
        if (stream == OutputStream.Error)
        {
            (lastErrors ??= new OutputTail(KeptErrorBytes)).Add(bytes);
        }
        else if (request.Timeout is not null)
        {
            (lastOutput ??= new OutputTail(KeptOutputBytes)).Add(bytes);
        }
    }

    /// <summary>While a thread of the script's waits, the clock stands still and the host has its terminal back.</summary>
    public void WhilePaused(int waitingThread, Action work)
    {
        bool isLent = request.Isolation == Isolation.None && session.TryLend(waitingThread);
        worker.PauseClock();
        terminal?.Suspend();
        try
        {
            work();
        }
        finally
        {
            terminal?.Resume();
            worker.ResumeClock();
            if (isLent)
            {
                session.EndLoan();
            }
        }
    }

    private void Pump(ICallHost host, bool untilRoom)
    {
        for (int handled = 0; !HasEnded;)
        {
            int rings = Mailbox.Rings;

            // The terminal's Ctrl+C may reach the script first, and the stopping host would lose what its traps write.
            if (isInterrupted || worker.WasInterrupted)
            {
                throw new OperationCanceledException();
            }

            Message? message = Mailbox.Take();
            message?.Deliver(this, host);
            if (HasEnded && worker.WasInterrupted)
            {
                throw new OperationCanceledException();
            }

            // Output that never ends must not keep the input waiting.
            if (untilRoom && worker.Input!.HasRoom && (Mailbox.IsEmpty || ++handled > MostMessagesPerItem))
            {
                return;
            }

            if (message is null)
            {
                Wait(host, rings);
            }
        }
    }

    private void Wait(ICallHost host, int rings)
    {
        if (terminal is not null && !Mailbox.Wait(rings, PromptDelayMilliseconds))
        {
            host.ShowPrompts();
        }

        bool wasStopped = worker.Stopping.IsCancellationRequested;
        if (!Mailbox.Wait(rings, worker.PatienceMilliseconds) && wasStopped)
        {
            worker.Abandon(Signals.Kill);
            HasEnded = true;
        }
    }

    private CallResult WithChanges(CallResult result)
    {
        ShellChanges changes = worker.AtStart.Changes();
        List<VariableView> variables = [];
        foreach ((_, Variable? after) in changes.Variables)
        {
            if (after is { Scope: 0, IsSet: true } && !References.IsHidden(after.Name.Text)
                && VariableView.Of(worker.Shell, after.Name) is { } variable)
            {
                variables.Add(variable);
            }
        }

        return result with
        {
            Variables = variables,
            Functions = changes.DescribeFunctions(worker.Shell),
            Aliases = worker.AtStart.NewAliases,
            Completions = worker.AtStart.NewCompletions,
        };
    }

    private void Release()
    {
        isReleased = true;
        try
        {
            terminal?.Dispose();
            ShellChanges? changes = worker.Release();
            server?.Dispose();
            if (changes is not null)
            {
                session.Publish(changes, request.AnnouncesFunctions);
            }
        }
        finally
        {
            LeaveSession();
        }
    }

    private void LeaveSession()
    {
        access?.Dispose();
        access = null;
    }
}
