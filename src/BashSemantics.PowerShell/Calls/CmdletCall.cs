using BashSemantics.Engine.Hosting;
using BashSemantics.Engine.Hosting.Calls;
using BashSemantics.Engine.Hosting.Watches;
using BashSemantics.Internals;
using BashSemantics.Sessions;
using BashSemantics.Values;

namespace BashSemantics.Calls;

/// <summary>
/// Makes a <see cref="Call"/> behave as a native command does in a pipeline: objects in, streams out, <c>$LASTEXITCODE</c> and
/// <c>$?</c>. Disposing it before <see cref="Finish"/> stops the script.
/// </summary>
internal sealed class CmdletCall : ICallHost, IDisposable
{
    private readonly BashSession session;
    private readonly CallOptions options;
    private readonly ModuleState state = ModuleState.Current;
    private readonly Call call;
    private readonly OutputWriter output;
    private readonly ObjectEncoder? input;
    private bool hasCheckedForDamage;

    public CmdletCall(PSCmdlet cmdlet, BashSession session, CallOptions options, CancellationToken cancellation)
    {
        this.session = session;
        this.options = options;
        CallRequest request = options.Request;
        if (PipelineInternals.IsServerSide(cmdlet))
        {
            request.IsInteractive = false;
            if (request.Input == InputSource.Inherited)
            {
                request.Input = InputSource.Empty;
            }
        }

        request.Watches = state.Watches;
        call = new Call(session.Engine, request, cancellation, PipelineInternals.CountTerminalUser);
        output = new OutputWriter(options, call.CapturedBytes, () => call.HasRunProgram) { Cmdlet = cmdlet };
        input = request.Input == InputSource.Fed ? new ObjectEncoder(call.AddInput) : null;
    }

    /// <summary>True once the script has ended and its output has been written.</summary>
    public bool HasEnded => call.HasEnded;

    /// <summary>Takes the item if that needs no waiting and there is nothing else to do.</summary>
    public bool TryFeedAtOnce(object? item)
    {
        bool canTake = call.IsReadyForInput && input!.IsPlain(item) && !MayBeDamaged(item);
        if (canTake)
        {
            input!.Write(item);
        }

        return canTake;
    }

    public void Feed(PSCmdlet cmdlet, object? item)
    {
        if (MayBeDamaged(item))
        {
            WarnIfFromProgram(cmdlet);
        }

        input!.Write(item);
        output.Cmdlet = cmdlet;
        call.WaitForRoom(this);
    }

    /// <summary>Ctrl+C. Any thread may call this.</summary>
    public void Interrupt() => call.Interrupt();

    /// <summary>Waits for the script and reports its outcome.</summary>
    public CallResult Finish(PSCmdlet cmdlet)
    {
        input?.Finish();
        output.Cmdlet = cmdlet;
        CallResult result = call.Finish(this);
        SetStatus(result.Status);
        output.Finish();
        session.WriteWarnings(cmdlet);
        if (result.Fault is { } fault)
        {
            cmdlet.ThrowTerminatingError(Errors.Translate(fault) ?? Errors.Internal(fault));
        }

        if (result.TimedOut)
        {
            cmdlet.ThrowTerminatingError(Errors.Timeout(options.Request.Timeout!.Value, Describe(result)));
        }

        if (options.Form == OutputForm.Result && !(options.ThrowsOnError && result.Status != 0))
        {
            cmdlet.WriteObject(Describe(result));
        }

        // The commands that took the output may have set it.
        SetStatus(result.Status);
        if (result.Status != 0 && options.ReportsStatus)
        {
            ReportFailure(cmdlet, result);
        }

        return result;
    }

    public void Dispose()
    {
        input?.Dispose();
        try
        {
            if (call.Abandon(output.WriteAfterStop) is int status)
            {
                SetStatus(status);
            }
        }
        catch (PipelineStoppedException)
        {
            // After Ctrl+C the exports have flowed back, but nothing that needs a pipeline can.
            SetStatus(Call.InterruptedStatus);
        }
    }

    void ICallHost.Write(OutputStream stream, byte[] bytes) => output.Write(stream, bytes);

    void ICallHost.ShowPrompts() => output.ShowPrompts();

    void ICallHost.WarnOfEncoding(string path) => output.Cmdlet.WriteWarning(Errors.EncodingWarning(HostPath.ToHost(path)));

    void ICallHost.OnProgramStart(string path, IReadOnlyList<string> arguments) =>
        output.Cmdlet.WriteVerbose($"Starting {CommandLines.Join(HostPath.ToHost(path), arguments)}");

    Resumption? ICallHost.OnPause(Pause pause) =>
        state.Breakpoints.Paused is null ? state.Breakpoints.OnPause(output.Cmdlet, pause) : null;

    private BashResult Describe(CallResult result)
    {
        BashSession? keeper = options.Request.Isolation == Isolation.None ? session : null;
        return options.Form == OutputForm.Result
            ? new BashResult(result, output.OutputBytes, output.TakeErrorText(), keeper)
            : new BashResult(result, result.LastOutput, LineBuffer.Decode(result.LastErrors, result.HasRunProgram), keeper);
    }

    /// <summary>PowerShell decodes a program's output for a cmdlet, and leaves this mark where it was not text.</summary>
    private bool MayBeDamaged(object? item) =>
        !hasCheckedForDamage && ValueConverter.Unwrap(item) is string line && line.AsSpan().ContainsAny('\uFFFD', '\0');

    private void WarnIfFromProgram(PSCmdlet cmdlet)
    {
        hasCheckedForDamage = true;
        if (options.Surroundings.Previous is ApplicationInfo program)
        {
            cmdlet.WriteWarning(
                $"PowerShell has read the output of {program.Name} as text, which damages other bytes. Run {program.Name} inside the "
                + "script, or pass its output through a file.");
        }
    }

    private void SetStatus(int status)
    {
        if (options.ReportsStatus)
        {
            state.LastExitCode = status;
        }
    }

    private void ReportFailure(PSCmdlet cmdlet, CallResult result)
    {
        if (options.ThrowsOnError)
        {
            cmdlet.ThrowTerminatingError(Errors.Failed(options.Name, new BashFailure(result)));
        }

        // Better an error too many than that `Invoke-Bash fails && next` goes on.
        bool isMarked = PipelineInternals.TryMarkFailed(cmdlet.CommandRuntime);
        if (options.Form != OutputForm.Result
            && (!isMarked || LanguagePrimitives.IsTrue(cmdlet.GetVariableValue("PSNativeCommandUseErrorActionPreference"))))
        {
            cmdlet.WriteError(Errors.NonZeroExit(options.Name, new BashFailure(result)));
        }
    }
}
