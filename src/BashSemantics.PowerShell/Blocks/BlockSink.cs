using BashSemantics.Calls;
using BashSemantics.Engine.Hosting.Calls;
using BashSemantics.Engine.Hosting.Commands;
using BashSemantics.Engine.Text;
using BashSemantics.Internals;
using BashSemantics.Sessions;

namespace BashSemantics.Blocks;

/// <summary>The end of a block's pipeline: its objects become stdout, its errors stderr, and its last command the status.</summary>
internal sealed class BlockSink(CommandChannel channel, ModuleState state) : IStep, IDisposable
{
    private readonly ObjectEncoder encoder = new(bytes => channel.Write(OutputStream.Output, bytes));

    /// <summary>That of the block's last command, if it was a program that failed.</summary>
    public int Status { get; private set; }

    public void WriteError(string line) => channel.Write(OutputStream.Error, ByteString.ToBytes(ByteString.FromUnicode($"{line}\n")));

    public void Flush() => encoder.Finish();

    public void Dispose() => encoder.Dispose();

    void IStep.Run(StepCommand cmdlet)
    {
        if (cmdlet.InputObject?.BaseObject is ErrorRecord error)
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
            Status = status;
        }
    }
}
