using System.Runtime.CompilerServices;
using System.Runtime.ExceptionServices;
using BashSemantics.Engine.Hosting;
using BashSemantics.Engine.State;
using BashSemantics.Engine.Text;
using BashSemantics.Sessions;

namespace BashSemantics.Calls;

/// <summary>Runs a registered command's script block once, on the pipeline's thread.</summary>
/// <param name="drainOutput">Passes on what the script has written.</param>
internal sealed class RegisteredRun(CommandMessage message, Action drainOutput)
{
    private const int MostNested = 100;

    // The variables are private, so that the block sees its author's and none of these.
    private const string Piped = "$private:words = $args[1]; $args[4] | & $args[0] @words 2>&1 | & $args[2] $args[3]";
    private const string Unpiped = "$private:words = $args[1]; & $args[0] @words 2>&1 | & $args[2] $args[3]";

    private ExceptionDispatchInfo? downstreamFailure;

    /// <summary>Returns the command's status.</summary>
    /// <param name="timeout">Stops the block, as Ctrl+C does by itself.</param>
    public int Run(CancellationToken timeout)
    {
        var command = (RegisteredCommand)message.Command.Handler;
        ModuleState state = command.Owner;
        if (!state.IsCurrent)
        {
            return Fail("this command was registered in another runspace, and can run only there");
        }

        if (state.CommandDepth >= MostNested || !RuntimeHelpers.TryEnsureSufficientExecutionStack())
        {
            return Fail($"maximum nesting level of registered commands exceeded ({Integers.ToText(state.CommandDepth)})");
        }

        state.CommandDepth++;
        try
        {
            int status = timeout.CanBeCanceled ? RunStoppably(command.Block, timeout) : RunBlock(command.Block);
            downstreamFailure?.Throw();
            return status;
        }
        finally
        {
            state.CommandDepth--;
        }
    }

    /// <summary>Only a nested pipeline can be stopped without stopping the user's.</summary>
    private int RunStoppably(ScriptBlock block, CancellationToken timeout)
    {
        int status = 1;
        using var nested = PowerShell.Create(RunspaceMode.CurrentRunspace);
        CancellationTokenRegistration stop = default;
        try
        {
            nested.AddCommand(StepCommand.Describe()).AddArgument(new ActionStep(_ =>
            {
                stop = timeout.Register(() => nested.BeginStop(null, null));
                status = RunBlock(block);
            })).Invoke();
        }
        catch (PipelineStoppedException) when (timeout.IsCancellationRequested)
        {
            // The call reports the timeout.
        }
        finally
        {
            stop.Dispose();
        }

        return status;
    }

    private int RunBlock(ScriptBlock block)
    {
        using var encoder = new ObjectEncoder(bytes => message.Write(1, bytes));
        object[] words = [.. message.Arguments.Skip(1).Select(ByteString.ToUnicode)];
        var sink = new ActionStep(cmdlet => Take(cmdlet, encoder));
        int status = 0;
        try
        {
            ScriptBlock.Create(message.Command.ReadsInput ? Piped : Unpiped)
                .Invoke(block, words, StepCommand.Describe(), sink, InputLines());
        }
        catch (ExitException exit)
        {
            status = LanguagePrimitives.TryConvertTo(exit.Argument, out int given) ? given : 1;
        }
        catch (LoopFlowException)
        {
            // A stray `break` or `continue` ends the block, and must not reach a loop around the cmdlet.
        }
        catch (RuntimeException failure) when (failure is not PipelineStoppedException)
        {
            status = Fail(failure.ErrorRecord?.ToString() ?? failure.Message);
        }

        encoder.Finish();
        return status;
    }

    private List<string> InputLines()
    {
        List<string> lines = [];
        var buffer = new TextBuffer(ShellLimits.Default with { CapturedBytes = int.MaxValue });
        for (ReadOnlySpan<byte> rest = message.Input.Span; buffer.NextLine(ref rest) is { } line;)
        {
            lines.Add(line);
        }

        return buffer.IsEmpty ? lines : [.. lines, buffer.TakeText()];
    }

    private void Take(StepCommand sink, ObjectEncoder encoder)
    {
        if (sink.InputObject?.BaseObject is ErrorRecord error)
        {
            message.Write(2, ByteString.ToBytes(ByteString.FromUnicode($"{error}\n")));
        }
        else
        {
            encoder.Write(sink.InputObject);
        }

        try
        {
            if (message.IsBackedUp)
            {
                drainOutput();
            }
        }
        catch (Exception failure)
        {
            // It comes from the commands after the cmdlet, so it is not the block's to catch.
            downstreamFailure = ExceptionDispatchInfo.Capture(failure);
        }

        if (message.IsUnwanted || downstreamFailure is not null)
        {
            throw PowerShellInternals.CreateUpstreamStop(sink) ?? new RuntimeException("Broken pipe");
        }
    }

    private int Fail(string reason)
    {
        message.Write(2, ByteString.ToBytes($"{message.Arguments[0]}: {ByteString.FromUnicode(reason)}\n"));
        return 1;
    }
}
