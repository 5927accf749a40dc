using System.Management.Automation.Internal;
using System.Management.Automation.Language;
using BashSemantics.Calls;
using BashSemantics.Engine.Hosting;
using BashSemantics.Engine.Hosting.Calls;
using BashSemantics.Internals;

namespace BashSemantics.Import;

/// <summary>
/// One call of an imported function. Its body calls the public methods, and runs this as a step for all that needs a cmdlet.
/// </summary>
[System.Diagnostics.CodeAnalysis.SuppressMessage("Usage", "CA2213", Justification = "The source has no timer or wait handle to free.")]
internal sealed class ImportedCall : IStep, IDisposable
{
    private readonly BashSession session;
    private readonly FunctionCommand command;
    private readonly InvocationInfo invocation;
    private readonly object[] arguments;
    private readonly Surroundings surroundings;
    private readonly object? commandRuntime;
    private readonly Exception? upstreamStop;
    private readonly CancellationTokenSource stopping = new();
    private CmdletCall? call;
    private object? item;
    private bool isEnding, isOver;

    public ImportedCall(BashSession session, FunctionCommand command, EngineIntrinsics engine)
    {
        this.session = session;
        this.command = command;
        PSVariableIntrinsics variables = engine.SessionState.PSVariable;
        invocation = (InvocationInfo)variables.GetValue("MyInvocation");
        arguments = (object[])variables.GetValue("args");
        (InternalCommand? function, SessionState? caller) = PipelineInternals.RunningFunction(engine);
        commandRuntime = PipelineInternals.RuntimeOf(function);
        surroundings = new Surroundings(function);
        upstreamStop = invocation.ExpectingInput ? PipelineInternals.CreateUpstreamStop(function) : null;

        // A module's function sees only the global preferences, and a native command obeys its caller's.
        foreach (string preference in (string[])["ErrorActionPreference", "PSNativeCommandUseErrorActionPreference"])
        {
            if (caller?.PSVariable.GetValue(preference) is { } value)
            {
                variables.Set(preference, value);
            }
        }
    }

    /// <summary>Errors point here, and not into the function's generated body.</summary>
    private ScriptExtent CallSite => field ??= new ScriptExtent(
        new ScriptPosition(invocation.ScriptName, invocation.ScriptLineNumber, invocation.OffsetInLine, invocation.Line),
        new ScriptPosition(
            invocation.ScriptName, invocation.ScriptLineNumber,
            Math.Min(invocation.OffsetInLine + invocation.InvocationName.Length, invocation.Line.Length + 1), invocation.Line));

    /// <summary>Returns whether the item needs a step.</summary>
    public bool Offer(object? next)
    {
        item = next;
        return invocation.ExpectingInput && !isOver && call?.TryFeedAtOnce(next) != true;
    }

    /// <summary>Thrown from the step, this would stop only the step's own pipeline.</summary>
    public void StopInputIfOver()
    {
        if (isOver && upstreamStop is not null && PipelineInternals.RecordStop(commandRuntime, upstreamStop) is { } stopped)
        {
            throw stopped;
        }
    }

    public ImportedCall End()
    {
        isEnding = true;
        return this;
    }

    public void Dispose() => call?.Dispose();

    void IStep.Stop()
    {
        stopping.Cancel();
        call?.Interrupt();
    }

    void IStep.Run(StepCommand cmdlet)
    {
        if (isOver)
        {
            return;
        }

        // If the step throws, the function's later blocks may still run, and must find nothing to do.
        bool succeeded = false;
        isOver = true;
        cmdlet.MyInvocation.DisplayScriptPosition = CallSite;
        try
        {
            succeeded = Advance(cmdlet);
        }
        catch (OperationCanceledException)
        {
            throw new PipelineStoppedException();
        }
        catch (Exception failure) when (Errors.Translate(failure) is { } error)
        {
            cmdlet.ThrowTerminatingError(error);
        }
        finally
        {
            if (!succeeded)
            {
                PipelineInternals.TryMarkFailed(commandRuntime);
            }
        }
    }

    private bool Advance(StepCommand cmdlet)
    {
        if (call is null)
        {
            var request = new CallRequest(command.ToScript(), Isolation.None, new ShellSettings())
            {
                Input = invocation.ExpectingInput ? InputSource.Fed : InputSource.Inherited,
            };
            var options = new CallOptions(command.CommandName, request, surroundings);
            options.SetArguments(surroundings.Arguments() is { } typed
                ? NativeArguments.OfFunction(typed, invocation, word => ArgumentExpansion.Expand(word, cmdlet.SessionState))
                : arguments);
            call = new CmdletCall(cmdlet, session, options, stopping.Token);
        }

        if (!isEnding)
        {
            call.Feed(cmdlet, item);
        }

        isOver = isEnding || call.HasEnded;
        return !isOver || call.Finish(cmdlet).Status == 0;
    }
}
