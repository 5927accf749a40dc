namespace BashSemantics.Engine.Platform.Unix;

internal sealed class UnixRegularFile(int descriptor) : SeekableFile
{
    public override FileStatus Status => UnixStatus.Of(descriptor);

    protected override nint Handle => descriptor;

    protected override int ReadAtOffset(Span<byte> buffer)
    {
        int count;
        do
        {
            count = Descriptor.Transferred(Descriptor.Read(descriptor, buffer));
        }
        while (count < 0);
        return count;
    }

    protected override int WriteAtOffset(ReadOnlySpan<byte> bytes) =>
        Math.Max(0, Descriptor.Transferred(Descriptor.Write(descriptor, bytes)));

    protected override long MoveOffset(long offset, SeekOrigin origin) => Libc.Seek(descriptor, offset, (int)origin);

    protected override void CloseHandle() => Descriptor.Close(descriptor);
}
