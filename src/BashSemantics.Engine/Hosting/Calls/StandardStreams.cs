using BashSemantics.Engine.Execution;
using BashSemantics.Engine.Platform;
using BashSemantics.Engine.State;

namespace BashSemantics.Engine.Hosting.Calls;

/// <summary>Descriptors 0 to 2 for one call.</summary>
internal sealed class StandardStreams
{
    private readonly OutputSink? output, error;

    /// <param name="fail">Told of a fault on the thread that passes the input on.</param>
    public StandardStreams(Shell shell, CallRequest request, Mailbox mailbox, Action<Exception> fail)
    {
        IPlatform platform = shell.Platform;
        DescriptorTable descriptors = shell.Files.Descriptors;
        OpenFile? file = request.OutputFile is { } path ? OpenOutput(shell, path, request.AppendsOutput) : null;
        if (request.Input != InputSource.Inherited)
        {
            (OpenFile reader, OpenFile writer) = MemoryPipe.Create(platform);
            descriptors.Set(0, reader);
            Input = new InputFeed(writer, mailbox, fail);
            if (request.Input == InputSource.Empty)
            {
                Input.Close();
            }
        }
        else
        {
            descriptors.Set(0, platform.OpenHostDescriptor(0));
        }

        if (!request.IsInteractive)
        {
            output = file is null ? SinkFor(OutputStream.Output) : null;
            error = SinkFor(OutputStream.Error);
        }

        descriptors.Set(1, file ?? output ?? platform.OpenHostDescriptor(1));
        descriptors.Set(2, error ?? platform.OpenHostDescriptor(2));
        shell.StartingInput = descriptors[0];

        OutputSink SinkFor(OutputStream stream) => new(platform, (bytes, cancellation) => mailbox.Write(stream, bytes, cancellation));
    }

    public InputFeed? Input { get; }

    public static void Detach(Shell shell)
    {
        shell.Output.Close();
        shell.StartingInput = null;
        for (int number = 0; number <= 2; number++)
        {
            shell.Files.Descriptors.Set(number, null);
        }
    }

    /// <summary>Delivers what programs have written so far.</summary>
    public void Drain()
    {
        output?.Drain();
        error?.Drain();
    }

    /// <summary>Waits for jobs to close the output, as <c>$(...)</c> does.</summary>
    public void WaitClosed(CancellationToken cancellation)
    {
        output?.WaitClosed(cancellation);
        error?.WaitClosed(cancellation);
    }

    /// <summary>Whoever still holds the output sees a closed pipe.</summary>
    public void Break()
    {
        output?.Break();
        error?.Break();
    }

    private static OpenFile OpenOutput(Shell shell, string path, bool appends)
    {
        OpenMode mode = OpenMode.Write | OpenMode.Create | (appends ? OpenMode.Append : OpenMode.Truncate);

        // A FIFO with no reader would block, where nothing could stop the call.
        using var patience = new CancellationTokenSource(TimeSpan.FromSeconds(1));
        Errno error;
        OpenFile? file = null;
        try
        {
            error = shell.Files.Open(path, mode, patience.Token, out file);
        }
        catch (OperationCanceledException)
        {
            error = Errno.NoSuchDeviceOrAddress;
        }

        return file ?? throw new HostException(
            error == Errno.NoSuchFile ? HostError.NotFound : HostError.InvalidValue,
            $"Cannot write to '{shell.Platform.Files.ToNativePath(path)}': {error.Message()}.");
    }
}
