using BashSemantics.Engine.Execution;
using BashSemantics.Engine.Platform;
using BashSemantics.Engine.State;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Hosting;

/// <summary>One run of a registered command. The host writes without blocking, and the thread that asked does the real writing.</summary>
/// <param name="fail">Ends the call when too much output is waiting, which the asking thread may be too blocked to notice.</param>
internal sealed class CommandMessage(
    HostCommand command, IReadOnlyList<string> arguments, ReadOnlyMemory<byte> input, ShellLimits limits, Action<Exception> fail)
    : Message
{
    private readonly Queue<OutputMessage> output = new();
    private Stage stage;
    private int status;
    private long backlog;
    private volatile bool isUnwanted;

    private enum Stage { Waiting, Running, Finished, Refused }

    public HostCommand Command { get; } = command;

    /// <summary>From the command's name on.</summary>
    public IReadOnlyList<string> Arguments { get; } = arguments;

    public ReadOnlyMemory<byte> Input { get; } = input;

    public int AskingThread { get; } = Environment.CurrentManagedThreadId;

    /// <summary>True once the command was signalled, or its reader has gone.</summary>
    public bool IsUnwanted => isUnwanted;

    public bool IsBackedUp => backlog > MemoryPipe.Capacity;

    /// <summary>False if the script gave up meanwhile. Otherwise the asking thread stays put until <see cref="Finish"/>.</summary>
    public bool TryStart() => Advance(Stage.Waiting, Stage.Running);

    public void Refuse() => Advance(Stage.Waiting, Stage.Refused);

    public void Write(int descriptor, ReadOnlySpan<byte> bytes)
    {
        try
        {
            lock (this)
            {
                if (!isUnwanted)
                {
                    limits.CheckCaptured(backlog += bytes.Length);
                    output.Enqueue(new OutputMessage(descriptor, bytes.ToArray()));
                    Monitor.Pulse(this);
                }
            }
        }
        catch (LimitException limit)
        {
            isUnwanted = true;
            fail(limit);
        }
    }

    public void Finish(int exitStatus)
    {
        status = exitStatus;
        Advance(Stage.Running, Stage.Finished);
    }

    /// <summary>Passes the host's output on. Returns the status, or null if the host never ran the command.</summary>
    public int? Relay(UtilityCall call)
    {
        try
        {
            while (Next(call.Cancellation) is { } next)
            {
                call.Files.Descriptors[next.Descriptor]?.Write(next.Bytes, call.Cancellation);
            }

            return stage == Stage.Finished ? status : null;
        }
        catch
        {
            // The host may be using this thread's shell, so it must not unwind yet.
            isUnwanted = true;
            Refuse();
            lock (this)
            {
                while (stage == Stage.Running)
                {
                    Monitor.Wait(this);
                }
            }

            throw;
        }
    }

    private OutputMessage? Next(CancellationToken cancellation)
    {
        lock (this)
        {
            cancellation.ThrowIfCancellationRequested();
            while (output.Count == 0 && stage <= Stage.Running)
            {
                Blocking.Wait(this, cancellation);
            }

            backlog -= output.TryDequeue(out OutputMessage? next) ? next.Bytes.Length : 0;
            return next;
        }
    }

    private bool Advance(Stage from, Stage to)
    {
        lock (this)
        {
            bool advances = stage == from;
            stage = advances ? to : stage;
            Monitor.Pulse(this);
            return advances;
        }
    }
}
