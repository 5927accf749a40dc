using BashSemantics.Calls;
using BashSemantics.Engine.Hosting.Calls;
using BashSemantics.Engine.Hosting.Commands;
using BashSemantics.Engine.Text;
using BashSemantics.Internals;
using BashSemantics.Sessions;

namespace BashSemantics.Blocks;

/// <summary>The end of a block's pipeline: its objects become stdout, its errors stderr, and its last command the status.</summary>
internal sealed class BlockSink(CommandChannel channel, ModuleState state, BlockRole role) : IStep, IDisposable
{
    private readonly ObjectEncoder encoder = new(bytes => channel.Write(OutputStream.Output, bytes));
    private int programStatus;
    private List<object?>? results;

    /// <summary>That of the block's last command, if it was a program that failed; for a filter, 0 if it matches.</summary>
    public int Status
    {
        get
        {
            if (role != BlockRole.Filter)
            {
                return programStatus;
            }

            return LanguagePrimitives.IsTrue(results) ? 0 : 1;
        }
    }

    public void WriteError(string line) => channel.Write(OutputStream.Error, ByteString.ToBytes(ByteString.FromUnicode($"{line}\n")));

    public void Flush() => encoder.Finish();

    public void Dispose() => encoder.Dispose();

    void IStep.Run(StepCommand cmdlet)
    {
        if (role == BlockRole.Filter)
        {
            Judge(cmdlet.InputObject);
        }
        else if (cmdlet.InputObject?.BaseObject is ErrorRecord error)
        {
            WriteError(error.ToString());

            // A cmdlet's error makes $? false as well, and an earlier program is not to blame for that.
            if (error.Exception is not RemoteException && error.FullyQualifiedErrorId != Errors.NonZeroExitId)
            {
                state.LastExitCode = 0;
            }
        }
        else
        {
            encoder.Write(cmdlet.InputObject);
        }

        if (channel.IsUnwanted)
        {
            throw PipelineInternals.CreateUpstreamStop(cmdlet) ?? new RuntimeException("Broken pipe");
        }
    }

    void IStep.End(StepCommand cmdlet)
    {
        if (cmdlet.GetVariableValue("?") is false && state.LastExitCode is int status)
        {
            programStatus = status;
        }
    }

    /// <summary>A filter that has gone wrong must not pass for one that does not match.</summary>
    private void Judge(PSObject? result)
    {
        if (result?.BaseObject is ErrorRecord error)
        {
            channel.FailCall(error);
        }

        (results ??= []).Add(result);
    }
}
