using System.Runtime.CompilerServices;
using BashSemantics.Calls;
using BashSemantics.Engine.Hosting.Calls;
using BashSemantics.Engine.Hosting.Commands;
using BashSemantics.Engine.Text;
using BashSemantics.Sessions;

namespace BashSemantics.Blocks;

/// <summary>Runs a script block once for bash, on the pipeline's thread.</summary>
internal sealed class BlockRun : IHostCommandRun
{
    private const int MostNested = 100, Failure = 1;

    // The variables are private, so that the block sees its author's and none of these.
    private const string Parameters = "param($private:command, $private:named, $private:rest, $private:step, $private:sink, $private:lines)";
    private const string Pipeline = "& $command @named @rest 2>&1 | & $step $sink";

    private readonly ModuleState state;
    private readonly BlockRole role;
    private readonly CommandChannel channel;
    private readonly BlockSink sink;
    private readonly LineBuffer input = new();
    private readonly BlockTarget? target;
    private readonly string? refusal;
    private SteppablePipeline? steps;

    public BlockRun(BlockCommand command, CommandChannel channel)
    {
        state = command.Owner;
        this.channel = channel;
        role = command.Role;
        sink = new BlockSink(channel, state, role);
        if (!state.IsCurrent)
        {
            refusal = "this command was registered in another runspace, and can run only there";
        }
        else if (state.CommandDepth >= MostNested || !RuntimeHelpers.TryEnsureSufficientExecutionStack())
        {
            refusal = $"maximum nesting level of registered commands exceeded ({Integers.ToText(state.CommandDepth)})";
        }
        else
        {
            try
            {
                target = command.Bind([.. channel.Record.Arguments.Select(ByteString.ToUnicode)]);
            }
            catch (RuntimeException failure)
            {
                refusal = failure.Message;
            }
        }
    }

    public InputUse Input => target?.Input ?? InputUse.None;

    public int? TakeTurn(ReadOnlySpan<byte> bytes, bool isEndOfInput)
    {
        if (refusal is not null)
        {
            return Fail(Errors.From(Errors.Invalid(refusal)));
        }

        List<string> lines = input.TakeLines(bytes, isEndOfInput);
        state.CommandDepth++;
        try
        {
            return channel.Timeout.CanBeCanceled ? RunStoppably(() => Run(lines, isEndOfInput)) : Run(lines, isEndOfInput);
        }
        finally
        {
            state.CommandDepth--;
        }
    }

    public void Dispose()
    {
        steps?.Dispose();
        sink.Dispose();
    }

    /// <summary>Only a nested pipeline can be stopped without stopping the user's.</summary>
    private int? RunStoppably(Func<int?> run)
    {
        int? status = Failure;
        using var nested = PowerShell.Create(RunspaceMode.CurrentRunspace);
        CancellationTokenRegistration stop = default;
        try
        {
            nested.AddCommand(StepCommand.Describe()).AddArgument(new ActionStep(_ =>
            {
                stop = channel.Timeout.Register(() => nested.BeginStop(null, null));
                status = run();
            })).Invoke();
        }
        catch (PipelineStoppedException) when (channel.Timeout.IsCancellationRequested)
        {
            // The call reports the timeout.
        }
        finally
        {
            stop.Dispose();
        }

        return status;
    }

    private int? Run(List<string> lines, bool isEndOfInput)
    {
        int? status = RunAndCatch(lines, isEndOfInput);
        if (status is not null)
        {
            sink.Flush();
        }

        return status;
    }

    private int? RunAndCatch(List<string> lines, bool isEndOfInput)
    {
        try
        {
            using var context = new CallerContext(state, channel.Record);
            if (Input == InputUse.Streamed)
            {
                Step(lines, isEndOfInput);
            }
            else
            {
                Invoke(Input == InputUse.Whole ? $"{Parameters} $lines | {Pipeline}" : $"{Parameters} {Pipeline}", lines);
            }

            return isEndOfInput || channel.IsUnwanted ? sink.Status : null;
        }
        catch (ExitException exit)
        {
            return LanguagePrimitives.TryConvertTo(exit.Argument, out int given) ? given : Failure;
        }
        catch (FlowControlException flow) when (flow is LoopFlowException || channel.IsUnwanted)
        {
            // A stray `break` or `continue` ends the block, and must not reach a loop around the cmdlet.
            return 0;
        }
        catch (RuntimeException failure) when (failure is not PipelineStoppedException)
        {
            return Fail(new ErrorRecord(failure.ErrorRecord, failure));
        }
    }

    private void Step(List<string> lines, bool isEndOfInput)
    {
        if (steps is null)
        {
            steps = (SteppablePipeline)Invoke($"{Parameters} {{ {Pipeline} }}.GetSteppablePipeline()", lines)!;
            steps.Begin(expectInput: true);
        }

        foreach (string line in lines)
        {
            steps.Process(line);
        }

        if (isEndOfInput)
        {
            steps.End();
        }
    }

    private object? Invoke(string script, List<string> lines) => state.Script(script)
        .Invoke(target!.Command, target.Named, target.Rest, StepCommand.Describe(), sink, lines).FirstOrDefault()?.BaseObject;

    private int Fail(ErrorRecord error)
    {
        if (role == BlockRole.Command)
        {
            sink.WriteError($"{ByteString.ToUnicode(channel.Record.Name)}: {error}");
        }
        else
        {
            channel.FailCall(error);
        }

        return Failure;
    }
}
