namespace BashSemantics.Engine.Platform;

/// <summary>
/// Takes output, one call at a time and on any thread. It may block, or throw <see cref="Errno.BrokenPipe"/> to take no more.
/// </summary>
internal delegate void ByteWriter(ReadOnlySpan<byte> bytes, CancellationToken cancellation);

/// <summary>Passes what the shell and its programs write to a callback, in order.</summary>
internal sealed class OutputSink(IPlatform platform, ByteWriter write) : CollectedOutput(platform)
{
    /// <summary>Delivers what programs have written so far, without waiting for them to close the file.</summary>
    public void Drain(CancellationToken cancellation = default) => DeliverPending(cancellation);

    /// <summary>
    /// Waits until every holder, the creator too, has released the file and all is delivered. False if cancelled first; output
    /// then keeps coming until <see cref="CollectedOutput.Break"/>.
    /// </summary>
    public bool WaitClosed(CancellationToken cancellation)
    {
        try
        {
            WaitForWriters(cancellation);
            return true;
        }
        catch (OperationCanceledException)
        {
            return false;
        }
    }

    protected override void Deliver(ReadOnlySpan<byte> bytes, bool fromProgram, CancellationToken cancellation) =>
        write(bytes, cancellation);
}
