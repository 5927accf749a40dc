using BashSemantics.Engine.Execution;
using BashSemantics.Engine.Expansion;
using BashSemantics.Engine.State;
using BashSemantics.Engine.Syntax;

namespace BashSemantics.Engine.Builtins;

/// <summary><c>shift [n]</c>: drops the first n positional parameters.</summary>
internal sealed class Shift() : Builtin("shift [n]")
{
    public override bool IsSpecial => true;

    public override int Run(Invocation call)
    {
        if (call.AsksForHelp)
        {
            return call.ShowHelp();
        }

        if (!call.TryOptionalInteger(fallback: 1, out long count))
        {
            return Status.Failure;
        }

        if (count < 0 || count > call.Shell.Arguments.Count)
        {
            // `set -- a; shift 2` fails in silence and keeps $1.
            string subject = call.Operands.Count > 0 ? $"{call.Operands[0]}: " : "";
            return count < 0 || call.Shell.Is(Shopt.Shift_Verbose) ? call.Fail($"{subject}shift count out of range") : Status.Failure;
        }

        call.Shell.Arguments = call.Shell.Arguments.Skip((int)count);
        return Status.Success;
    }

    public override Shortcut? Specialize(ReadOnlySpan<Word> words, WordPlan[] plans) => words.IsEmpty ? new ByOne() : null;

    private sealed class ByOne : Shortcut
    {
        public override int TryRun(Shell shell)
        {
            if (shell.Arguments.Count == 0)
            {
                return Declined;
            }

            shell.Arguments = shell.Arguments.Skip(1);
            shell.LastArgument = "shift";
            return Status.Success;
        }
    }
}
