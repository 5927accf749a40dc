namespace BashSemantics.Engine.Platform.Windows;

/// <summary>
/// Lets a token end the blocking call that this thread makes next. Programs share our pipes and the console, and expect
/// synchronous handles, so overlapped calls are not an option there.
/// </summary>
internal sealed unsafe class SynchronousIo : IDisposable
{
    private readonly nint thread;
    private readonly CancellationTokenRegistration registration;
    private bool finished;

    private SynchronousIo(CancellationToken cancellation)
    {
        Win32.Duplicate(Win32.GetCurrentThread(), inheritable: false, out thread);
        registration = cancellation.UnsafeRegister(static io => WorkerThreads.Run(((SynchronousIo)io!).Interrupt), this);
    }

    public static SynchronousIo? Begin(CancellationToken cancellation) =>
        cancellation.CanBeCanceled ? new SynchronousIo(cancellation) : null;

    /// <summary>Returns 0 at the end.</summary>
    public static int Read(nint handle, Span<byte> buffer, CancellationToken cancellation)
    {
        using SynchronousIo? io = Begin(cancellation);
        fixed (byte* start = buffer)
        {
            // From a pipe, no bytes without an error stand for a write of none, and are not the end.
            int count;
            Errno error;
            do
            {
                error = Win32.Check(Win32.ReadFile(handle, start, buffer.Length, &count, null));
            }
            while (error == Errno.None && count == 0 && !buffer.IsEmpty && Win32.GetFileType(handle) == Win32.PipeFile
                && Win32.PeekNamedPipe(handle, null, 0, null, null, null) != 0);
            return error == Errno.BrokenPipe ? 0 : Transferred(error, count, cancellation);
        }
    }

    public static int Write(nint handle, ReadOnlySpan<byte> bytes, CancellationToken cancellation)
    {
        using SynchronousIo? io = Begin(cancellation);
        fixed (byte* start = bytes)
        {
            int count;
            Errno error = Win32.Check(Win32.WriteFile(handle, start, bytes.Length, &count, null));
            return Transferred(error, count, cancellation);
        }
    }

    public static int Transferred(Errno error, int count, CancellationToken cancellation) => error switch
    {
        Errno.None => count,
        Errno.Interrupted when cancellation.IsCancellationRequested => throw new OperationCanceledException(cancellation),

        // That is how Windows refuses a direction that the handle was not opened for.
        Errno.PermissionDenied => throw new SystemCallException(Errno.BadDescriptor),
        _ => throw new SystemCallException(error),
    };

    public void Dispose()
    {
        registration.Dispose();
        lock (this)
        {
            finished = true;
            Win32.Close(thread);
        }
    }

    /// <summary>A request that comes before the call has begun is lost, so it is repeated.</summary>
    private void Interrupt()
    {
        lock (this)
        {
            while (!Monitor.Wait(this, 1) && !finished)
            {
                _ = Win32.CancelSynchronousIo(thread);
            }
        }
    }
}
