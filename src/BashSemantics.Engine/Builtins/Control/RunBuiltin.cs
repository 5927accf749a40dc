using BashSemantics.Engine.Execution;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Builtins;

/// <summary><c>builtin name [arguments]</c>: passes over a function of that name.</summary>
internal sealed class RunBuiltin() : Builtin("builtin [shell-builtin [arg ...]]")
{
    public override int Run(Invocation call)
    {
        LimitException.ProbeStack();
        if (!call.TryParseOptions("", out _))
        {
            return Status.Misuse;
        }

        if (call.Operands.Count == 0)
        {
            return Status.Success;
        }

        return call.Shell.FindBuiltin(call.Operands[0]) is { } builtin
            ? new Invocation(call.Shell, builtin, call.Operands) { Runner = call.Runner ?? this }.Run()
            : call.Fail($"{call.Operands[0]}: not a shell builtin");
    }
}
