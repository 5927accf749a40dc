using BashSemantics.Engine.Execution;
using BashSemantics.Engine.Platform;
using BashSemantics.Engine.State;

namespace BashSemantics.Engine.Hosting;

/// <summary>Descriptors 0 to 2 for one call.</summary>
internal sealed class CallStreams
{
    private readonly OutputSink? output, error;

    /// <param name="fail">Told of a fault on the thread that passes the input on.</param>
    public CallStreams(Shell shell, CallRequest request, Mailbox mailbox, Action<Exception> fail)
    {
        IPlatform platform = shell.Platform;
        DescriptorTable descriptors = shell.Files.Descriptors;
        if (request.HasInput)
        {
            (OpenFile reader, OpenFile writer) = MemoryPipe.Create(platform);
            descriptors.Set(0, reader);
            Input = new InputFeed(writer, mailbox, fail);
        }
        else
        {
            descriptors.Set(0, platform.OpenHostDescriptor(0));
        }

        if (!request.IsInteractive)
        {
            output = new OutputSink(platform, (bytes, cancellation) => mailbox.Write(1, bytes, cancellation));
            error = new OutputSink(platform, (bytes, cancellation) => mailbox.Write(2, bytes, cancellation));
        }

        descriptors.Set(1, output ?? platform.OpenHostDescriptor(1));
        descriptors.Set(2, error ?? platform.OpenHostDescriptor(2));
        shell.StartingInput = descriptors[0];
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
}
