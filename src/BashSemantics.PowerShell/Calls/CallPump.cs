using System.Collections;
using System.Diagnostics;
using BashSemantics.Engine.Hosting;
using BashSemantics.Engine.Platform;
using BashSemantics.Engine.State;
using BashSemantics.Engine.Text;
using BashSemantics.Import;
using BashSemantics.Sessions;
using BashSemantics.Values;

namespace BashSemantics.Calls;

/// <summary>
/// PowerShell's side of one call. On the pipeline's thread it feeds input, drains output and serves registered commands. Disposing
/// it before <see cref="Finish"/> stops the script.
/// </summary>
internal sealed class CallPump : IDisposable
{
    private const int MostMessagesPerItem = 64, PromptDelayMilliseconds = 30, PatienceMilliseconds = 2 * ProcessSweep.GraceMilliseconds;
    private readonly BashSession session;
    private readonly CallPlan plan;
    private readonly ShellCall call;
    private readonly CallOutput output;
    private readonly ObjectEncoder? input;
    private readonly TerminalLoan? terminal;
    private readonly long startedAt = Stopwatch.GetTimestamp();
    private BashSession.Visit? visit;
    private HashSet<string>? warnedFiles;
    private volatile bool isInterrupted;
    private bool isReleased;

    /// <exception cref="HostException">The call cannot start.</exception>
    public CallPump(BashSession session, CallPlan plan, CancellationToken cancellation)
    {
        (this.session, this.plan) = (session, plan);
        visit = session.Enter(cancellation);
        try
        {
            call = new ShellCall(session.Engine, plan.ToRequest());
        }
        catch
        {
            LeaveSession();
            throw;
        }

        if (plan.Place != CallPlace.Session)
        {
            LeaveSession();
        }

        output = new CallOutput(plan.Form, call.Shell.Limits);
        input = call.Input is null ? null : new ObjectEncoder(call.Input.Add);
        terminal = TerminalLoan.For(call.Shell.Platform);
        call.Terminal = terminal?.Interrupt;
        call.Start();
    }

    /// <summary>True once the script has ended and its output has been written.</summary>
    public bool HasEnded { get; private set; }

    /// <summary>What a finished call has changed in its session.</summary>
    public ShellChanges? Changes { get; private set; }

    /// <summary>Takes the item if that needs no waiting and there is nothing else to do.</summary>
    public bool TryFeedAtOnce(object? item)
    {
        bool canTake = !HasEnded && call.Mailbox.IsEmpty && call.Input!.HasRoom && input!.IsPlain(item);
        if (canTake)
        {
            input!.Write(item);
        }

        return canTake;
    }

    public void Feed(PSCmdlet cmdlet, object? item)
    {
        input!.Write(item);
        Pump(cmdlet, untilRoom: true);
    }

    /// <summary>Ctrl+C. Any thread may call this.</summary>
    public void Interrupt()
    {
        isInterrupted = true;
        call.Stop(Signals.Interrupt);
        call.Mailbox.Ring();
    }

    /// <summary>Waits for the script and reports its outcome, as a native command would. Returns its status.</summary>
    public int Finish(PSCmdlet cmdlet)
    {
        input?.Finish();
        call.Input?.Close();
        Pump(cmdlet, untilRoom: false);
        bool isWhole = !call.TimedOut && call.Failure is null;
        BashResult? result = plan.Form == OutputForm.Result && isWhole ? CreateResult() : null;
        List<Action?> assignments = isWhole ? plan.References.ConvertAll(reference => reference.Collect(call.Shell)) : [];
        List<string>? warnings = Release();
        assignments.ForEach(assign => assign?.Invoke());
        output.Finish(cmdlet);
        warnings?.ForEach(cmdlet.WriteWarning);
        if (result is not null)
        {
            SetStatus(cmdlet);
            cmdlet.WriteObject(result);
        }

        SetStatus(cmdlet);
        if (!isWhole)
        {
            cmdlet.ThrowTerminatingError(call.Failure is { } failure ? Errors.Internal(failure) : Errors.Timeout(plan.Timeout!.Value));
        }

        if (call.Status != 0 && plan.ReportsStatus)
        {
            ReportFailure(cmdlet);
        }

        return call.Status;
    }

    public void Dispose()
    {
        input?.Dispose();
        if (isReleased)
        {
            return;
        }

        call.Abandon(Signals.Terminate);
        try
        {
            Release();
        }
        catch (PipelineStoppedException)
        {
            // After Ctrl+C the exports have flowed back, but nothing that needs a pipeline can.
        }
    }

    private void Pump(PSCmdlet cmdlet, bool untilRoom)
    {
        for (int handled = 0; !HasEnded;)
        {
            int rings = call.Mailbox.Rings;
            if (isInterrupted)
            {
                throw new PipelineStoppedException();
            }

            Message? message = call.Mailbox.Take();
            Handle(cmdlet, message);
            if (HasEnded && call.WasInterrupted)
            {
                throw new PipelineStoppedException();
            }

            // Output that never ends must not keep the input waiting.
            if (untilRoom && call.Input!.HasRoom && (call.Mailbox.IsEmpty || ++handled > MostMessagesPerItem))
            {
                return;
            }

            if (message is null)
            {
                Wait(cmdlet, rings);
            }
        }
    }

    private void Wait(PSCmdlet cmdlet, int rings)
    {
        if (terminal is not null && !call.Mailbox.Wait(rings, PromptDelayMilliseconds))
        {
            output.ShowPrompts(cmdlet);
        }

        bool wasStopped = call.Stopping.IsCancellationRequested;
        if (!call.Mailbox.Wait(rings, PatienceMilliseconds) && wasStopped)
        {
            call.Abandon(Signals.Kill);
            HasEnded = true;
        }
    }

    private void Handle(PSCmdlet cmdlet, Message? message)
    {
        switch (message)
        {
            case OutputMessage written:
                output.Write(cmdlet, written);
                break;
            case EncodingMessage file when (warnedFiles ??= []).Add(file.Path):
                cmdlet.WriteWarning(SourceFiles.EncodingWarning(HostPaths.ToHost(file.Path)));
                break;
            case CommandMessage command when command.TryStart():
                Serve(cmdlet, command);
                break;
            case EndMessage:
                HasEnded = true;
                break;
        }
    }

    private void Serve(PSCmdlet cmdlet, CommandMessage command)
    {
        bool isLent = plan.Place == CallPlace.Session && session.Engine.TryLend(command);
        int status = 1;
        try
        {
            status = new RegisteredRun(command, () => DrainOutput(cmdlet)).Run(plan.Timeout is null ? default : call.Stopping);
        }
        finally
        {
            if (isLent)
            {
                session.Engine.EndLoan();
            }

            command.Finish(status);
        }
    }

    /// <summary>While a registered command runs, its output may be waiting for room in the mailbox.</summary>
    private void DrainOutput(PSCmdlet cmdlet)
    {
        while (call.Mailbox.TakeOutput() is { } written)
        {
            output.Write(cmdlet, written);
        }
    }

    private BashResult CreateResult()
    {
        ShellChanges changes = call.ScriptChanges();
        var variables = new Hashtable(StringComparer.Ordinal);
        foreach ((_, Variable? after) in changes.Variables)
        {
            if (after is { Scope: 0, IsSet: true } && !after.Name.Text.StartsWith(CallPlan.HiddenPrefix, StringComparison.Ordinal))
            {
                variables[after.Name.Text] = ValueConverter.ToObject(HostVariables.Read(call.Shell, after.Name));
            }
        }

        var sources = new SourceFiles(call.Shell);
        BashSession? keeper = plan.Place == CallPlace.Session ? session : null;
        BashFunction[] functions =
            [.. FunctionModules.Defined(changes).ConvertAll(function => new BashFunction(function, sources, keeper))];
        return new BashResult(
            call.Status, output.Output.ToBytes(), output.Error.TakeText(), variables, functions, Stopwatch.GetElapsedTime(startedAt));
    }

    private void SetStatus(PSCmdlet cmdlet)
    {
        if (plan.ReportsStatus)
        {
            cmdlet.SessionState.PSVariable.Set("global:LASTEXITCODE", call.Status);
        }
    }

    private void ReportFailure(PSCmdlet cmdlet)
    {
        PowerShellInternals.MarkFailed(cmdlet.CommandRuntime);
        if (plan.Form != OutputForm.Result && LanguagePrimitives.IsTrue(cmdlet.GetVariableValue("PSNativeCommandUseErrorActionPreference")))
        {
            cmdlet.WriteError(PowerShellInternals.CreateExitError(plan.Name, call.Status));
        }
    }

    /// <summary>Returns the warnings for the user, if any.</summary>
    private List<string>? Release()
    {
        isReleased = true;
        try
        {
            terminal?.Dispose();
            Changes = call.Release();
            return Changes is null ? null : session.Publish(Changes, plan.DefinesCommands);
        }
        finally
        {
            LeaveSession();
        }
    }

    private void LeaveSession()
    {
        visit?.Dispose();
        visit = null;
    }
}
