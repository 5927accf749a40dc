namespace BashSemantics.Engine.Platform.Unix;

/// <summary>Operations on raw descriptors. Each one that the engine makes is close-on-exec and above 2.</summary>
internal static unsafe class Descriptor
{
    public const int FirstPrivate = 3;

    public static Errno Open(string path, int flags, UnixFileMode mode, out int descriptor)
    {
        Errno error;
        var file = new NativePath(path);
        fixed (byte* name = file.NameBytes)
        {
            flags |= Abi.CloseOnExec | Abi.NoControllingTerminal;
            do
            {
                error = Libc.Check(descriptor = Libc.OpenAt(file.Directory, name, flags, (int)mode));
            }
            while (error == Errno.Interrupted);
        }

        return error == Errno.None ? MakePrivate(ref descriptor) : error;
    }

    public static int Duplicate(int descriptor, int lowest = FirstPrivate) => Libc.Control(descriptor, Abi.DuplicateCloseOnExec, lowest);

    public static Errno CreatePipe(out int reader, out int writer)
    {
        int* ends = stackalloc int[2];
        return TakePair(Abi.HasLinuxExtras ? Libc.Pipe(ends, Abi.CloseOnExec) : Libc.Pipe(ends), ends, out reader, out writer);
    }

    public static Errno CreateSocketPair(out int first, out int second)
    {
        const int local = 1, stream = 1;
        int* ends = stackalloc int[2];
        int type = Abi.HasLinuxExtras ? stream | Abi.CloseOnExec : stream;
        return TakePair(Libc.SocketPair(local, type, 0, ends), ends, out first, out second);
    }

    public static void Close(int descriptor) => _ = Libc.Close(descriptor);

    /// <summary>Whether it is open and a program would inherit it. The runtime's own descriptors are close-on-exec.</summary>
    public static bool IsInheritable(int descriptor) => (Libc.Control(descriptor, Abi.GetDescriptorFlags) & Abi.CloseOnExecFlag) == 0;

    /// <summary>Whether the event, a hang-up or an error comes within the time.</summary>
    public static bool IsReady(int descriptor, short events, int milliseconds = 0) =>
        Abi.HasLinuxExtras ? Readiness.Poll(descriptor, events, milliseconds) : Readiness.Select(descriptor, events, milliseconds);

    public static bool WaitUntilReady(int descriptor, short events, long deadline, CancellationToken cancellation)
    {
        int slice = cancellation.CanBeCanceled ? Blocking.Slice : int.MaxValue;
        while (!IsReady(descriptor, events, Math.Min(slice, Blocking.Remaining(deadline))))
        {
            if (Blocking.Remaining(deadline) == 0)
            {
                return false;
            }

            cancellation.ThrowIfCancellationRequested();
        }

        return true;
    }

    /// <summary>The count that a read or write returned, or -1 if it should be tried again. Throws for a real failure.</summary>
    public static int Transferred(nint result) => Libc.Check(result) switch
    {
        Errno.None => (int)result,
        Errno.TryAgain or Errno.Interrupted => -1,
        Errno error => throw new SystemCallException(error),
    };

    public static nint Read(int descriptor, Span<byte> buffer)
    {
        fixed (byte* start = buffer)
        {
            return Libc.Read(descriptor, start, buffer.Length);
        }
    }

    public static nint Write(int descriptor, ReadOnlySpan<byte> bytes)
    {
        fixed (byte* start = bytes)
        {
            return Libc.Write(descriptor, start, bytes.Length);
        }
    }

    /// <param name="result">What the call that made the two descriptors returned.</param>
    private static Errno TakePair(int result, int* ends, out int first, out int second)
    {
        Errno error = Libc.Check(result);
        first = ends[0];
        second = ends[1];
        if (error != Errno.None)
        {
            return error;
        }

        if (!Abi.HasLinuxExtras)
        {
            Libc.Control(first, Abi.SetDescriptorFlags, Abi.CloseOnExecFlag);
            Libc.Control(second, Abi.SetDescriptorFlags, Abi.CloseOnExecFlag);
        }

        if ((error = MakePrivate(ref first)) != Errno.None)
        {
            Close(second);
        }
        else if ((error = MakePrivate(ref second)) != Errno.None)
        {
            Close(first);
        }

        return error;
    }

    /// <summary>Moves a new descriptor away from 0 to 2, which are free when the host was started with them closed.</summary>
    private static Errno MakePrivate(ref int descriptor)
    {
        if (descriptor >= FirstPrivate)
        {
            return Errno.None;
        }

        int low = descriptor;
        Errno error = Libc.Check(descriptor = Duplicate(low));
        Close(low);
        return error;
    }
}
