using BashSemantics.Engine.Execution;

namespace BashSemantics.Engine.Builtins;

internal sealed class Eval() : Builtin("eval [arg ...]")
{
    public override bool IsSpecial => true;

    public override int Run(Invocation call)
    {
        if (!call.TryParseOptions("", out _))
        {
            return Status.Misuse;
        }

        string text = string.Join(' ', call.Operands.Array!, call.Operands.Offset, call.Operands.Count);
        int status = Evaluator.Run(call.Shell, new NestedText(text, "eval", call.Shell.Line), out bool failed);
        return failed ? call.EndIfPosixEvenInTest(status, isFatalUnderBuiltin: true) : status;
    }
}
