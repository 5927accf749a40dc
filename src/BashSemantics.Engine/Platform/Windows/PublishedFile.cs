using System.Diagnostics.CodeAnalysis;
using System.IO.Pipes;

namespace BashSemantics.Engine.Platform.Windows;

/// <summary>
/// One end of a process substitution, served as a named pipe because Windows programs know no <c>/dev/fd</c>. Many programs open a
/// path just to look at it before they open it to read, so connections are served one after another until the file is closed.
/// </summary>
[SuppressMessage("Design", "CA1001", Justification = "The token source has no timer, and Close and Serve race to be its last user.")]
internal sealed class PublishedFile : OpenFile
{
    /// <summary>Instances that listen at once, so that a quick second open does not find the pipe busy.</summary>
    private const int Listeners = 4;

    private const string ReadingSuffix = "-bashsem-output";

    private readonly OpenFile file;
    private readonly bool forReading;
    private readonly CancellationTokenSource closed = new();
    private readonly List<(NamedPipeServerStream Pipe, Task Connected)> listeners = [];

    /// <summary>Read from the file, and not yet taken by any client.</summary>
    private ByteQueue unsent = new([]);

    public PublishedFile(OpenFile file, bool forReading)
    {
        (this.file, this.forReading) = (file, forReading);
        Path = WindowsPaths.NewPipePath() + (forReading ? ReadingSuffix : "");
        while (listeners.Count < Listeners)
        {
            Listen();
        }

        WorkerThreads.Run(Serve);
    }

    public string Path { get; }

    public override FileStatus Status => file.Status;

    /// <summary>Whether the path is that of a <c>&lt;(...)</c>.</summary>
    public static bool IsForReading(string path) =>
        WindowsPaths.IsNamedPipe(path) && path.EndsWith(ReadingSuffix, StringComparison.Ordinal);

    public override int Read(Span<byte> buffer, CancellationToken cancellation) => file.Read(buffer, cancellation);

    public override int ReadUntil(byte delimiter, Span<byte> buffer, CancellationToken cancellation) =>
        file.ReadUntil(delimiter, buffer, cancellation);

    public override void Write(ReadOnlySpan<byte> bytes, CancellationToken cancellation) => file.Write(bytes, cancellation);

    public override bool WaitForInput(TimeSpan timeout, CancellationToken cancellation) => file.WaitForInput(timeout, cancellation);

    public override nint GetHandleForProgram() => file.GetHandleForProgram();

    protected override void Close() => closed.Cancel();

    private void Listen()
    {
        // With no buffer a write ends only once it has been read, so a client that only looks takes nothing with it.
        var pipe = new NamedPipeServerStream(
            System.IO.Path.GetFileName(Path), PipeDirection.InOut, NamedPipeServerStream.MaxAllowedServerInstances,
            PipeTransmissionMode.Byte,
            PipeOptions.Asynchronous | PipeOptions.CurrentUserOnly, inBufferSize: 0, outBufferSize: 0);
        listeners.Add((pipe, pipe.WaitForConnectionAsync(closed.Token)));
    }

    /// <summary>Closing cancels only the listeners that have no client yet; one that has is still served.</summary>
    private void Serve()
    {
        while (listeners.Count > 0)
        {
            int index = Task.WaitAny([.. listeners.Select(listener => listener.Connected)]);
            (NamedPipeServerStream pipe, Task connected) = listeners[index];
            listeners.RemoveAt(index);
            using (pipe)
            {
                ListenAgain();
                if (connected.IsCompletedSuccessfully)
                {
                    Transfer(pipe);
                }
            }
        }

        // The shell may still use the file by its descriptor.
        closed.Token.WaitHandle.WaitOne();
        file.Release();
    }

    private void ListenAgain()
    {
        try
        {
            if (!closed.IsCancellationRequested)
            {
                Listen();
            }
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            // The other listeners serve on. Once they are used up, an open fails rather than hangs.
        }
    }

    private void Transfer(NamedPipeServerStream client)
    {
        try
        {
            if (forReading)
            {
                Send(client);
            }
            else
            {
                Receive(client);
            }
        }
        catch (IOException)
        {
            // One side has gone, and disconnecting tells the other.
        }
    }

    private void Send(NamedPipeServerStream client)
    {
        while (true)
        {
            if (unsent.Count == 0)
            {
                unsent.Commit(file.Read(unsent.Reserve(MemoryPipe.Capacity), CancellationToken.None));
                if (unsent.Count == 0)
                {
                    return;
                }
            }

            client.Write(unsent.Span);
            unsent.Clear();
        }
    }

    private void Receive(NamedPipeServerStream client)
    {
        var buffer = new byte[MemoryPipe.Capacity];
        for (int count; (count = client.Read(buffer)) > 0;)
        {
            file.Write(buffer.AsSpan(0, count), CancellationToken.None);
        }
    }
}
