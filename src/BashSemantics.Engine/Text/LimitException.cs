using System.Runtime.CompilerServices;

namespace BashSemantics.Engine.Text;

/// <summary>A script went past a limit that protects the host. The message names the limit.</summary>
internal sealed class LimitException(string message) : Exception(message)
{
    /// <summary>For text whose every level is scanned or copied again, so that depth costs quadratic time.</summary>
    /// <param name="what">What is nested, in the plural.</param>
    public static void CheckDepth(int depth, string what)
    {
        const int Deepest = 1000;
        if (depth > Deepest)
        {
            throw new LimitException($"maximum nesting level exceeded ({Deepest} {what})");
        }
    }

    /// <summary>Every recursive path calls this, because a stack overflow would kill the process.</summary>
    public static void ProbeStack()
    {
        if (!RuntimeHelpers.TryEnsureSufficientExecutionStack())
        {
            throw new LimitException("maximum nesting level exceeded (out of stack)");
        }
    }
}
