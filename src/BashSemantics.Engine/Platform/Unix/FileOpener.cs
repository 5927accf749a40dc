using System.Net.Sockets;

namespace BashSemantics.Engine.Platform.Unix;

/// <summary>Opens paths. It never blocks in <c>open</c>, which nothing could cancel, but waits for a FIFO's other end by itself.</summary>
internal static class FileOpener
{
    private const int LongestPause = 10;

    public static Errno Open(
        string path, OpenMode mode, UnixFileMode newFileMode, UnixFileMode hostUmask, CancellationToken cancellation, out OpenFile? file)
    {
        file = null;
        if (path == "/dev/null" && (mode & OpenMode.Exclusive) == 0)
        {
            file = new DevNull(mode);
            return Errno.None;
        }

        if (NetworkPath.Matches(path))
        {
            return Connect(path, cancellation, out file);
        }

        int flags = Flags(mode), descriptor;
        Errno error;
        if (!Abi.HasLinuxExtras && mode == OpenMode.Read && IsFifo(path))
        {
            error = OpenFifoBlocking(path, cancellation, out descriptor);
            file = error == Errno.None ? Wrap(descriptor) : null;
            return error;
        }

        for (int pause = 0; (error = OpenAtOnce(path, flags, newFileMode, hostUmask, out descriptor)) != Errno.None; pause++)
        {
            if (error != Errno.NoSuchDeviceOrAddress || !IsFifo(path))
            {
                return error;
            }

            cancellation.ThrowIfCancellationRequested();
            Thread.Sleep(Math.Min(pause / 4, LongestPause));
        }

        FileKind kind = UnixStatus.Of(descriptor).Kind;
        if (kind == FileKind.Fifo && mode == OpenMode.Read && !WaitForWriter(descriptor, cancellation))
        {
            Descriptor.Close(descriptor);
            throw new OperationCanceledException(cancellation);
        }

        Libc.Control(descriptor, Abi.SetStatusFlags, flags & Abi.Append);
        file = Wrap(descriptor, kind);
        return Errno.None;
    }

    /// <summary>Takes over a descriptor of any kind.</summary>
    public static OpenFile Wrap(int descriptor) => Wrap(descriptor, UnixStatus.Of(descriptor).Kind);

    private static OpenFile Wrap(int descriptor, FileKind kind) =>
        kind is FileKind.Regular or FileKind.Directory ? new UnixRegularFile(descriptor) : new UnixStream(descriptor, kind, shared: true);

    private static int Flags(OpenMode mode)
    {
        int access = (mode & (OpenMode.Read | OpenMode.Write | OpenMode.Append)) switch
        {
            0 or OpenMode.Read => Abi.ReadOnly,
            OpenMode writes when (writes & OpenMode.Read) == 0 => Abi.WriteOnly,
            _ => Abi.ReadWrite,
        };
        return access | Flag(OpenMode.Create, Abi.Create) | Flag(OpenMode.Truncate, Abi.Truncate) | Flag(OpenMode.Append, Abi.Append)
            | Flag(OpenMode.Exclusive, Abi.Exclusive);

        int Flag(OpenMode ours, int native) => (mode & ours) == 0 ? 0 : native;
    }

    private static bool IsFifo(string path) =>
        UnixStatus.Of(path, followLink: true, out FileStatus status) == Errno.None && status.Kind == FileKind.Fifo;

    private static Errno OpenAtOnce(string path, int flags, UnixFileMode newFileMode, UnixFileMode hostUmask, out int descriptor)
    {
        // The host's umask would take away bits that the shell's allows. They are put back, but only on a file that is new.
        if ((flags & Abi.Create) != 0 && (newFileMode & hostUmask) != 0
            && Descriptor.Open(path, flags | Abi.Exclusive, newFileMode, out descriptor) == Errno.None)
        {
            _ = Libc.ChangeMode(descriptor, (int)newFileMode);
            return Errno.None;
        }

        return Descriptor.Open(path, flags | Abi.NonBlocking, newFileMode, out descriptor);
    }

    /// <summary>False if cancelled. <c>poll</c> shows a writer that has written or left; only a peek shows a silent one.</summary>
    private static bool WaitForWriter(int fifo, CancellationToken cancellation)
    {
        PipePeek? peek = PipePeek.TryCreate(fifo);
        bool connected = false;
        for (int pause = 0; !connected && !cancellation.IsCancellationRequested; pause++)
        {
            connected = Descriptor.IsReady(fifo, Abi.PollIn, Math.Min(pause, LongestPause)) || peek?.IsConnected() == true;
        }

        peek?.Close();
        return connected;
    }

    /// <summary>macOS cannot peek, so there the call does block, and cancellation ends it by being the writer for a moment.</summary>
    private static Errno OpenFifoBlocking(string path, CancellationToken cancellation, out int descriptor)
    {
        int writer = -1;
        Errno error;
        using (cancellation.Register(() => Descriptor.Open(path, Abi.ReadWrite | Abi.NonBlocking, 0, out writer)))
        {
            error = Descriptor.Open(path, Abi.ReadOnly, 0, out descriptor);
        }

        if (writer < 0)
        {
            return error;
        }

        Descriptor.Close(writer);
        Descriptor.Close(descriptor);
        throw new OperationCanceledException(cancellation);
    }

    private static Errno Connect(string path, CancellationToken cancellation, out OpenFile? file)
    {
        file = null;
        Errno error = NetworkPath.Connect(path, cancellation, out Socket? socket);
        using (socket)
        {
            if (socket is not null)
            {
                int descriptor = Descriptor.Duplicate((int)socket.Handle);
                error = Libc.Check(descriptor);
                file = error == Errno.None ? Wrap(descriptor, FileKind.Socket) : null;
            }
        }

        return error;
    }

    private sealed class DevNull(OpenMode mode) : NullFile(mode)
    {
        protected override OpenFile OpenDevice(OpenMode access) =>
            Descriptor.Open("/dev/null", Flags(access), 0, out int descriptor) is var error and not Errno.None
                ? throw new SystemCallException(error)
                : Wrap(descriptor, FileKind.CharacterDevice);
    }
}
