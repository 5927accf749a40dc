namespace BashSemantics.Engine.Platform.Windows;

/// <summary>
/// What <c>exec 3&lt;&gt; &lt;(command)</c> opens. As on Linux it holds both ends of the pipe, so it never reads the end, and reads
/// back what it writes. Scripts sleep on it with <c>read -t</c>.
/// </summary>
internal sealed class LoopbackPipe : MemoryFile
{
    private readonly OpenFile reader, writer;

    /// <param name="source">The command's output, which is taken over.</param>
    public LoopbackPipe(IPlatform platform, OpenFile source)
    {
        (reader, writer) = MemoryPipe.Create(platform);
        OpenFile target = writer.Retain();
        WorkerThreads.Run(() => PipeRelay.Relay(default, source, target));
    }

    public override int Read(Span<byte> buffer, CancellationToken cancellation) => reader.Read(buffer, cancellation);

    public override int ReadUntil(byte delimiter, Span<byte> buffer, CancellationToken cancellation) =>
        reader.ReadUntil(delimiter, buffer, cancellation);

    public override void Write(ReadOnlySpan<byte> bytes, CancellationToken cancellation) => writer.Write(bytes, cancellation);

    public override bool WaitForInput(TimeSpan timeout, CancellationToken cancellation) => reader.WaitForInput(timeout, cancellation);

    public override nint GetHandleForProgram() => reader.GetHandleForProgram();

    protected override void Close()
    {
        reader.Release();
        writer.Release();
    }
}
