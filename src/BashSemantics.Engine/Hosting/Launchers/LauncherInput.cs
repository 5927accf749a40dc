using BashSemantics.Engine.Platform;

namespace BashSemantics.Engine.Hosting.Launchers;

/// <summary>A launcher's standard input, which is touched only when its command asks.</summary>
/// <param name="source">Is released with this.</param>
/// <param name="isOwn">Whether nobody else is going to read it.</param>
internal sealed class LauncherInput(Lazy<OpenFile> source, bool isOwn) : MemoryFile
{
    /// <summary>Some programs, such as Node, give their children an input that they never close.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(2);

    private bool isTouched;

    public override bool IsUnread => isOwn && !isTouched;

    public override int Read(Span<byte> buffer, CancellationToken cancellation)
    {
        isTouched = true;
        return source.Value.Read(buffer, cancellation);
    }

    public override ReadOnlyMemory<byte> Preview(int most, TimeSpan patience, CancellationToken cancellation)
    {
        isTouched = true;
        var content = new ByteQueue([]);
        source.Value.ReadInto(ref content, most, Patience, cancellation);
        return content.Memory;
    }

    public override nint GetHandleForProgram() => throw new SystemCallException(Errno.BadDescriptor);

    protected override void Close()
    {
        if (source.IsValueCreated)
        {
            source.Value.Release();
        }
    }
}
