using System.Runtime.CompilerServices;

namespace BashSemantics.Engine.Text;

/// <summary>A script went past a limit that protects the host. The message names the limit.</summary>
internal sealed class LimitException(string message) : Exception(message)
{
    /// <summary>Every recursive path calls this, because a stack overflow would kill the process.</summary>
    public static void ProbeStack()
    {
        if (!RuntimeHelpers.TryEnsureSufficientExecutionStack())
        {
            throw new LimitException("maximum nesting level exceeded (out of stack)");
        }
    }
}
