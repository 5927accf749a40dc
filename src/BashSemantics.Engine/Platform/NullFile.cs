namespace BashSemantics.Engine.Platform;

/// <summary><c>/dev/null</c>, which costs no system call until a program needs it.</summary>
internal abstract class NullFile(OpenMode mode) : OpenFile
{
    private OpenFile? device;

    public override FileStatus Status => Device.Status;

    private OpenFile Device
    {
        get
        {
            lock (this)
            {
                return device ??= OpenDevice(mode & (OpenMode.Read | OpenMode.Write | OpenMode.Append));
            }
        }
    }

    public override int Read(Span<byte> buffer, CancellationToken cancellation) =>
        (mode & OpenMode.Read) != 0 ? 0 : throw new SystemCallException(Errno.BadDescriptor);

    public override void Write(ReadOnlySpan<byte> bytes, CancellationToken cancellation)
    {
        if ((mode & (OpenMode.Write | OpenMode.Append)) == 0)
        {
            throw new SystemCallException(Errno.BadDescriptor);
        }
    }

    public override nint GetHandleForProgram() => Device.GetHandleForProgram();

    protected abstract OpenFile OpenDevice(OpenMode access);

    protected override void Close() => device?.Release();
}
