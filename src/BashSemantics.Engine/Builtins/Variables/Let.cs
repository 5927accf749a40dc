using BashSemantics.Engine.Execution;
using BashSemantics.Engine.Expansion;
using BashSemantics.Engine.State;

namespace BashSemantics.Engine.Builtins;

/// <summary><c>let</c>: evaluates each argument, and succeeds if the last is not zero.</summary>
internal sealed class Let() : Builtin("let arg [arg ...]")
{
    public override int Run(Invocation call)
    {
        if (call.AsksForHelp)
        {
            return call.ShowHelp();
        }

        call.SkipDoubleDash();
        long value = 0;
        call.Shell.KeysAreData = call.Shell.Is(Shopt.Assoc_Expand_Once);
        try
        {
            foreach (string expression in call.Operands)
            {
                if (!ArithmeticPlan.TryEvaluate(call.Shell, expression, call.Name, out value))
                {
                    return Status.Failure;
                }
            }
        }
        finally
        {
            call.Shell.KeysAreData = false;
        }

        return call.Operands.Count == 0 ? call.Fail("expression expected") : Status.Of(value != 0);
    }
}
