using BashSemantics.Engine.Execution;
using BashSemantics.Engine.Hosting.Calls;
using BashSemantics.Engine.Platform;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Hosting.Commands;

/// <summary>
/// One run of a command of the host's, posted again for each of its turns. The host writes without blocking, and the thread that
/// asked does the real reading and writing.
/// </summary>
internal sealed class CommandMessage(IHostCommand command, CommandRecord record, CallLine line) : Message
{
    private readonly Queue<OutputMessage> output = new();
    private Stage stage;
    private int? status;
    private long backlog;
    private volatile bool isUnwanted;

    private enum Stage { Posted, Running, Answered, Refused }

    public IHostCommand Command => command;

    public CommandRecord Record => record;

    public int AskingThread { get; } = Environment.CurrentManagedThreadId;

    public bool HasHadTurn { get; private set; }

    /// <summary>Set by the host in the first turn.</summary>
    public InputUse InputUse { get; set; }

    /// <summary>What has been read for this turn.</summary>
    public ReadOnlyMemory<byte> Input { get; private set; }

    public bool IsEndOfInput { get; private set; }

    public bool IsUnwanted => isUnwanted;

    public bool IsBackedUp => backlog > MemoryPipe.Capacity;

    /// <summary>On the script's thread. Returns the status, or null if the host was not there to run the command.</summary>
    public int? Run(UtilityCall call)
    {
        while (line.TryPost(this) && RelayTurn(call))
        {
            if (status is not null)
            {
                return status;
            }

            ReadInput(call);
            stage = Stage.Posted;
        }

        return null;
    }

    public override void Deliver(Call call, ICallHost host) => call.Server.Serve(this, call, host);

    public override void Refuse() => Advance(Stage.Posted, Stage.Refused);

    /// <summary>False if the script gave up meanwhile. Otherwise the asking thread stays put until <see cref="EndTurn"/>.</summary>
    public bool TryBeginTurn() => Advance(Stage.Posted, Stage.Running);

    /// <param name="exitStatus">Null asks for more input.</param>
    public void EndTurn(int? exitStatus)
    {
        status = exitStatus;
        HasHadTurn = true;
        Advance(Stage.Running, Stage.Answered);
    }

    public void Write(OutputStream stream, ReadOnlySpan<byte> bytes)
    {
        try
        {
            lock (this)
            {
                if (!isUnwanted)
                {
                    backlog += bytes.Length;
                    line.Limits.CheckCaptured(backlog);
                    output.Enqueue(new OutputMessage(stream, bytes.ToArray()));
                    Monitor.Pulse(this);
                }
            }
        }
        catch (LimitException limit)
        {
            // The asking thread may be too blocked to notice.
            Fail(limit);
        }
    }

    public void Fail(Exception failure)
    {
        isUnwanted = true;
        line.Fail(failure);
    }

    private void ReadInput(UtilityCall call)
    {
        // A mock's filter has read it already.
        if (record.IsInputWhole)
        {
            Input = record.Input;
            IsEndOfInput = true;
            return;
        }

        var input = new ByteQueue([]);
        do
        {
            int count = call.Files.Descriptors[0]?.Read(input.Reserve(MemoryPipe.Capacity), call.Cancellation) ?? 0;
            call.Cancellation.ThrowIfCancellationRequested();
            input.Commit(count);
            line.Limits.CheckCaptured(input.Count);
            IsEndOfInput = count == 0;
        }
        while (InputUse == InputUse.Whole && !IsEndOfInput);

        Input = input.Memory;

        // A stream may have no end, so its record has one.
        if (record.Input.Length + (long)input.Count <= CommandRecord.MostInput || InputUse == InputUse.Whole)
        {
            record.AddInput(input.Span);
            record.IsInputWhole = InputUse == InputUse.Whole;
        }
    }

    /// <summary>Passes the host's output on. False if the host has refused the turn.</summary>
    private bool RelayTurn(UtilityCall call)
    {
        try
        {
            while (Next(call.Cancellation) is { } next)
            {
                call.Files.Descriptors[(int)next.Stream]?.Write(next.Bytes, call.Cancellation);
            }

            return stage == Stage.Answered;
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
            while (output.Count == 0 && stage is Stage.Posted or Stage.Running)
            {
                Blocking.Wait(this, cancellation);
            }

            if (output.TryDequeue(out OutputMessage? next))
            {
                backlog -= next.Size;
            }

            return next;
        }
    }

    private bool Advance(Stage from, Stage to)
    {
        lock (this)
        {
            if (stage != from)
            {
                return false;
            }

            stage = to;
            Monitor.Pulse(this);
            return true;
        }
    }
}
