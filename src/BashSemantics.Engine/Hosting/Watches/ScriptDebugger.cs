using System.Collections.Concurrent;
using BashSemantics.Engine.Execution;
using BashSemantics.Engine.Hosting.Calls;
using BashSemantics.Engine.State;
using BashSemantics.Engine.Syntax;

namespace BashSemantics.Engine.Hosting.Watches;

/// <summary>Pauses scripts at breakpoints, and steps through them.</summary>
internal sealed class ScriptDebugger : Watch
{
    /// <summary>Replaced, never changed: running scripts read it.</summary>
    public PausePoint[] Breakpoints { get; set; } = [];

    protected override Observer Attach(CallLine line) => new Debugging(this, line);

    private sealed class Debugging(ScriptDebugger debugger, CallLine line) : Observer
    {
        /// <summary>Where each line breakpoint is in each file that has run, if it is in that file.</summary>
        private readonly ConcurrentDictionary<(PausePoint, string), SourceLocation?> starts = [];

        private volatile Step? step;

        public override bool NeedsDetail => true;

        public override void BeforeCommand(Shell shell, Command command) => Reach(shell, command);

        public override void OnHeading(Shell shell, Command command) => Reach(shell, command);

        public override void OnFunction(Shell shell, ShellFunction function) =>
            PauseIf(shell, function.Body.Syntax, breakpoint => breakpoint.Function == function.Name.Text, endsStep: false);

        public override void OnAssignment(Shell shell, Variable variable) =>
            PauseIf(shell, shell.Command, breakpoint => breakpoint.Variable == variable.Name.Text, endsStep: false);

        /// <summary>Functions, sourced files and child shells are levels; subshells are not.</summary>
        private static int DepthOf(Shell shell) => new ScriptPlace(shell.Site).Stack().Count;

        private static SourceLocation? Locate(PausePoint breakpoint, string file)
        {
            try
            {
                return ScriptOutline.Read(breakpoint.File!) is var outline && outline.IsAt(file) ? breakpoint.FindStart(outline) : null;
            }
            catch (HostException)
            {
                return null;
            }
        }

        private void Reach(Shell shell, Command command)
        {
            SourceSpan span = command.Span;
            PauseIf(shell, command, IsHere, endsStep: span.IsKnown && step?.EndsAt(shell, span) == true);

            bool IsHere(PausePoint breakpoint) => breakpoint.File is not null && span.File is { } file
                && starts.GetOrAdd((breakpoint, file), _ => Locate(breakpoint, file)) == span.Start;
        }

        private void PauseIf(Shell shell, Command? command, Predicate<PausePoint> isHit, bool endsStep)
        {
            PausePoint[] hits = Array.FindAll(debugger.Breakpoints, isHit);
            if ((hits.Length == 0 && !endsStep) || line.IsStopping)
            {
                return;
            }

            shell.Output.Flush();
            var place = new ScriptPlace(shell.Site with { Command = command });
            step = new Pause(shell, place, [.. hits], endsStep).Wait(line) switch
            {
                null => step,
                Resumption.Continue or Resumption.Quit => null,
                Resumption kind => new Step(kind, DepthOf(shell), command?.Span ?? default, shell.Process),
            };
            TrapRunner.HandleSignals(shell);
        }

        /// <summary>A step that is under way, and where it began.</summary>
        private sealed record Step(Resumption Kind, int Depth, SourceSpan From, LogicalProcess Process)
        {
            public bool EndsAt(Shell shell, SourceSpan span) => Kind switch
            {
                Resumption.StepInto => true,
                Resumption.StepOut => DepthOf(shell) < Depth,
                _ => DepthOf(shell) <= Depth && !IsPartOfSameCommand(shell, span),
            };

            /// <summary>As its substitutions are, and the other stages of its pipeline.</summary>
            private bool IsPartOfSameCommand(Shell shell, SourceSpan span) => shell.Process != Process && span.File == From.File
                && span.Start != From.Start && span.Start.Line >= From.Start.Line && span.Start.Line <= From.End.Line;
        }
    }
}
