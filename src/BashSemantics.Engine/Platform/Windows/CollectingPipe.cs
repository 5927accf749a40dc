using System.Runtime.InteropServices;

namespace BashSemantics.Engine.Platform.Windows;

/// <summary>
/// The reading end of a pipe that stays in this process. Its handle is overlapped, so it can be waited on without polling.
/// </summary>
internal sealed unsafe class CollectingPipe(nint handle) : OpenFile
{
    private const uint Inbound = 1, Overlapped = 0x40000000, FirstInstance = 0x80000, RejectRemoteClients = 8;

    public override FileStatus Status => WindowsStatus.Device(FileKind.Fifo);

    public static (OpenFile Reader, OpenFile Writer) Create()
    {
        string path = WindowsPaths.NewPipePath().Replace('/', '\\');
        nint reader;
        fixed (char* name = path)
        {
            reader =
                Win32.CreateNamedPipeW(name, Inbound | Overlapped | FirstInstance, RejectRemoteClients, 1, 0, MemoryPipe.Capacity, 0, null);
            if (reader == Win32.InvalidHandle)
            {
                throw new SystemCallException(Win32.LastError);
            }
        }

        Errno error = Win32.Open(path, Win32.GenericWrite | Win32.ReadAttributes, Win32.OpenExisting, 0, out nint writer);
        if (error != Errno.None)
        {
            Win32.Close(reader);
            throw new SystemCallException(error);
        }

        return (new CollectingPipe(reader), new WindowsStream(writer, FileKind.Fifo));
    }

    public override int Read(Span<byte> buffer, CancellationToken cancellation)
    {
        // A program's write of no bytes completes a read with none, and is not the end.
        Errno error;
        int count;
        do
        {
            error = ReadOverlapped(buffer, Blocking.Never, cancellation, out count);
        }
        while (error == Errno.None && count == 0);
        return error == Errno.BrokenPipe ? 0 : SynchronousIo.Transferred(error, count, cancellation);
    }

    public override bool WaitForInput(TimeSpan timeout, CancellationToken cancellation)
    {
        long deadline = Blocking.Deadline(timeout);
        while (!WindowsStream.IsReadable(handle))
        {
            if (Blocking.Remaining(deadline) == 0)
            {
                return false;
            }

            // A read of no bytes takes nothing, and completes when there is something to take.
            cancellation.ThrowIfCancellationRequested();
            ReadOverlapped([], deadline, cancellation, out _);
        }

        return true;
    }

    public override nint GetHandleForProgram() => throw new SystemCallException(Errno.NotSupported);

    protected override void Close() => Win32.Close(handle);

    private Errno ReadOverlapped(Span<byte> buffer, long deadline, CancellationToken cancellation, out int count)
    {
        var request = new OverlappedRequest { EventHandle = Win32.CreateEventW(null, 1, 0, null) };
        int read = 0;
        Errno error;
        fixed (byte* start = buffer)
        {
            if (Win32.ReadFile(handle, start, buffer.Length, null, &request) == 0
                && Marshal.GetLastSystemError() is var code and not Win32.IoPending)
            {
                error = Win32.ToErrno(code);
            }
            else
            {
                while (Win32.WaitForSingleObject(request.EventHandle, Math.Min(Blocking.Slice, Blocking.Remaining(deadline))) > 0)
                {
                    if (cancellation.IsCancellationRequested || Blocking.Remaining(deadline) == 0)
                    {
                        _ = Win32.CancelIoEx(handle, &request);
                        break;
                    }
                }

                error = Win32.Check(Win32.GetOverlappedResult(handle, &request, &read, wait: 1));
            }
        }

        Win32.Close(request.EventHandle);
        count = read;
        return error;
    }
}
