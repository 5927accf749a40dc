using System.Collections.Concurrent;
using BashSemantics.Engine.Hosting.Watches;
using BashSemantics.Sessions;
using BashSemantics.Watches;

namespace BashSemantics.Commands;

[Cmdlet(VerbsDiagnostic.Trace, "BashCommand")]
[OutputType(typeof(BashTraceEntry))]
public sealed class TraceBashCommandCommand : BashCmdlet
{
    /// <summary>Only this cmdlet's own thread may write, so what other runspaces report waits here.</summary>
    private readonly ConcurrentQueue<TraceEntry> waiting = new();

    private int ownThread;
    private bool isWriting;

    [Parameter(Mandatory = true, Position = 0)]
    public ScriptBlock ScriptBlock { get; set; } = null!;

    private protected override void Process()
    {
        ownThread = Environment.CurrentManagedThreadId;
        ModuleState.Current.LoadViews();
        WatchScope.Run(this, ScriptBlock, new Trace(Report));
        WriteWaiting();
    }

    private void Report(TraceEntry entry)
    {
        if (Environment.CurrentManagedThreadId != ownThread)
        {
            waiting.Enqueue(entry);
        }
        else if (!isWriting)
        {
            // Otherwise it is from a command that takes the trace, and no part of the block.
            waiting.Enqueue(entry);
            WriteWaiting();
        }
    }

    private void WriteWaiting()
    {
        isWriting = true;
        try
        {
            while (waiting.TryDequeue(out TraceEntry? entry))
            {
                WriteObject(new BashTraceEntry(entry));
            }
        }
        finally
        {
            isWriting = false;
        }
    }
}
