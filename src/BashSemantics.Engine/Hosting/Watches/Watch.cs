using BashSemantics.Engine.Execution;
using BashSemantics.Engine.Hosting.Calls;
using BashSemantics.Engine.State;
using BashSemantics.Engine.Syntax;

namespace BashSemantics.Engine.Hosting.Watches;

/// <summary>Something of the host's that looks inside the calls that it is given to: coverage, a trace or a debugger.</summary>
internal abstract class Watch
{
    public static Observer? Attach(IReadOnlyList<Watch> watches, CallLine line) => watches switch
    {
        [] => null,
        [Watch only] => only.Attach(line),
        _ => new Several([.. watches.Select(watch => watch.Attach(line))]),
    };

    /// <summary>Makes the observer for one call.</summary>
    protected abstract Observer Attach(CallLine line);

    private sealed class Several(Observer[] all) : Observer
    {
        public override bool NeedsDetail => Array.Exists(all, one => one.NeedsDetail);

        public override void BeforeCommand(Shell shell, Command command) => Array.ForEach(all, one => one.BeforeCommand(shell, command));

        public override void AfterCommand(Shell shell, Command command, int status) =>
            Array.ForEach(all, one => one.AfterCommand(shell, command, status));

        public override void OnHeading(Shell shell, Command command) => Array.ForEach(all, one => one.OnHeading(shell, command));

        public override void OnWords(Shell shell, ArraySegment<string> words) => Array.ForEach(all, one => one.OnWords(shell, words));

        public override void OnAssignment(Shell shell, Variable variable) => Array.ForEach(all, one => one.OnAssignment(shell, variable));

        public override void OnBranch(Shell shell, Command choice, int arm) => Array.ForEach(all, one => one.OnBranch(shell, choice, arm));

        public override void OnFunction(Shell shell, ShellFunction function) => Array.ForEach(all, one => one.OnFunction(shell, function));
    }
}
