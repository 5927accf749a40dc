using System.Security.Cryptography;

namespace BashSemantics.Engine.Platform.Windows;

/// <summary><c>/dev/zero</c>, <c>/dev/full</c> and <c>/dev/urandom</c>. A program reads them from a pipe that a thread fills.</summary>
internal sealed class GeneratedDevice(IPlatform platform, string path) : OpenFile
{
    private OpenFile? pipe;

    public override FileStatus Status => WindowsStatus.Device(FileKind.CharacterDevice);

    public static bool Matches(string path) => path is "/dev/zero" or "/dev/full" or "/dev/random" or "/dev/urandom";

    public override int Read(Span<byte> buffer, CancellationToken cancellation)
    {
        buffer.Clear();
        if (path is "/dev/random" or "/dev/urandom")
        {
            RandomNumberGenerator.Fill(buffer);
        }

        return buffer.Length;
    }

    public override void Write(ReadOnlySpan<byte> bytes, CancellationToken cancellation)
    {
        // As on Linux, the others discard what is written.
        if (path == "/dev/full")
        {
            throw new SystemCallException(Errno.NoSpace);
        }
    }

    public override nint GetHandleForProgram()
    {
        lock (this)
        {
            if (pipe is null)
            {
                (pipe, OpenFile writer) = platform.CreatePipe();
                WorkerThreads.Run(() => Feed(writer));
            }

            return pipe.GetHandleForProgram();
        }
    }

    protected override void Close() => pipe?.Release();

    private void Feed(OpenFile writer)
    {
        Span<byte> buffer = stackalloc byte[4096];
        try
        {
            while (true)
            {
                writer.Write(buffer[..Read(buffer, CancellationToken.None)], CancellationToken.None);
            }
        }
        catch (SystemCallException)
        {
            writer.Release();
        }
    }
}
