using System.Diagnostics;
using BashSemantics.Engine.Execution;
using BashSemantics.Engine.Hosting.Calls;
using BashSemantics.Engine.State;
using BashSemantics.Engine.Syntax;

namespace BashSemantics.Engine.Hosting.Watches;

/// <summary>One command that has run. All text is byte strings.</summary>
/// <param name="Words">Expanded. For assignments, each with its value; for <c>[[ ]]</c> and <c>(( ))</c>, the text.</param>
/// <param name="Duration">With all that it has called.</param>
internal sealed record TraceEntry(PlaceFrame Place, string[] Words, int Status, TimeSpan Duration);

/// <summary>Reports each command as it ends. A script waits for a host that is behind, so a trace of any length needs no memory.</summary>
/// <param name="report">Called on the host's thread of whichever call ran the command.</param>
internal sealed class Trace(Action<TraceEntry> report) : Watch
{
    protected override Observer Attach(CallLine line) => new Tracing(line, report);

    private sealed class Tracing(CallLine line, Action<TraceEntry> report) : Observer
    {
        /// <summary>On one thread, commands end in the reverse of the order in which they start.</summary>
        [ThreadStatic]
        private static List<Running>? running;

        public override bool NeedsDetail => true;

        private Running? Innermost => running?.FindLast(command => command.Owner == this);

        public override void BeforeCommand(Shell shell, Command command) =>
            (running ??= []).Add(new Running(this, command, new ScriptPlace(shell.Site).Innermost, Stopwatch.GetTimestamp()));

        public override void OnWords(Shell shell, ArraySegment<string> words) => Innermost?.Words.AddRange(words);

        public override void OnAssignment(Shell shell, Variable variable)
        {
            if (Innermost is { Command: SimpleCommand { Words: [] } } assignments && variable.Array is null)
            {
                assignments.Words.Add($"{variable.Name}={variable.Text}");
            }
        }

        public override void AfterCommand(Shell shell, Command command, int status)
        {
            if (Innermost is not { } ended || !ReferenceEquals(ended.Command, command))
            {
                return;
            }

            running!.RemoveAt(running.LastIndexOf(ended));
            string[] words = ended.Words.Count > 0 ? [.. ended.Words] : [CommandHeading.Of(command)];
            var entry = new TraceEntry(ended.Place, words, status & 0xFF, Stopwatch.GetElapsedTime(ended.StartedAt));

            // The command's output should come before its entry.
            if (shell.Process.FatalSignal == 0)
            {
                shell.Output.Flush();
            }

            line.Send(new TraceMessage(entry, report), CancellationToken.None);
        }
    }

    private sealed class Running(Tracing owner, Command command, PlaceFrame place, long startedAt)
    {
        public Tracing Owner => owner;

        public Command Command => command;

        public PlaceFrame Place => place;

        public long StartedAt => startedAt;

        public List<string> Words { get; } = [];
    }

    private sealed class TraceMessage(TraceEntry entry, Action<TraceEntry> report) : Message
    {
        private const int Overhead = 128;

        public override int Size { get; } = Overhead + entry.Words.Sum(word => word.Length);

        public override void Deliver(Call call, ICallHost host) => report(entry);
    }
}
