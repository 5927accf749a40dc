using BashSemantics.Engine.Execution;
using BashSemantics.Engine.Expansion;
using BashSemantics.Engine.Syntax;

namespace BashSemantics.Engine.Builtins;

/// <summary><c>:</c>, <c>true</c> and <c>false</c>.</summary>
internal sealed class FixedStatus(string name) : Builtin(name)
{
    private readonly int status = Status.Of(name != "false");

    public override bool IsSpecial => Usage == ":";

    public override int Run(Invocation call) => status;

    public override Shortcut? Specialize(ReadOnlySpan<Word> words, WordPlan[] plans) =>
        words.IsEmpty ? new Bare(Usage, status) : null;

    private sealed class Bare(string name, int status) : Shortcut
    {
        public override int TryRun(Shell shell)
        {
            shell.LastArgument = name;
            return status;
        }
    }
}
