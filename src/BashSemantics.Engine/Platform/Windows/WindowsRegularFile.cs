namespace BashSemantics.Engine.Platform.Windows;

internal sealed unsafe class WindowsRegularFile(nint handle, bool isDirectory = false) : SeekableFile
{
    public override FileStatus Status => WindowsStatus.Of(handle, out _);

    /// <summary>Whether the handle may write only at the end.</summary>
    public bool IsAppending { get; init; }

    protected override nint Handle => handle;

    protected override int ReadAtOffset(Span<byte> buffer) =>
        isDirectory ? throw new SystemCallException(Errno.IsDirectory) : SynchronousIo.Read(handle, buffer, CancellationToken.None);

    protected override int WriteAtOffset(ReadOnlySpan<byte> bytes) => SynchronousIo.Write(handle, bytes, CancellationToken.None);

    protected override long MoveOffset(long offset, SeekOrigin origin)
    {
        long position;
        return Win32.SetFilePointerEx(handle, offset, &position, (int)origin) != 0 ? position : -1;
    }

    protected override void CloseHandle() => Win32.Close(handle);
}
