using BashSemantics.Engine.Execution;
using BashSemantics.Engine.State;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Builtins;

/// <summary><c>caller [n]</c>: where the running function or sourced file was called from, n calls out.</summary>
internal sealed class Caller() : Builtin("caller [expr]")
{
    public override int Run(Invocation call)
    {
        if (call.Shell.Frame is not { } frame)
        {
            return Status.Failure;
        }

        if (!call.TryParseOptions("", out _))
        {
            return Status.Misuse;
        }

        if (call.Operands.Count == 0)
        {
            return call.WriteLine($"{frame.CallLine} {frame.Caller?.Source ?? "NULL"}");
        }

        if (!Integers.TryParse(call.Operands[0], out long depth))
        {
            return call.Misuse($"{call.Operands[0]}: invalid number");
        }

        List<CallFrame> stack = frame.Stack();
        return depth >= 0 && depth < stack.Count && stack[(int)depth] is { Caller: { } caller } called
            ? call.WriteLine($"{called.CallLine} {caller.Name} {caller.Source}")
            : Status.Failure;
    }
}
