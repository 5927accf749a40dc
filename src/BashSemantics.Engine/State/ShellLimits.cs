using System.Runtime.CompilerServices;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.State;

/// <summary>Bounds far above real use that stop a faulty script before it takes the host's memory or threads.</summary>
internal sealed record ShellLimits
{
    public static ShellLimits Default { get; } = new();

    /// <summary>Function calls, subshells, <c>eval</c>, <c>source</c> and child shells inside one another.</summary>
    public int NestingDepth { get; init; } = 50_000;

    /// <summary>The bytes in one value, and in all the words of one command.</summary>
    public int StringBytes { get; init; } = 256 << 20;

    /// <summary>The elements of one array, and the words of one command.</summary>
    public int ArrayElements { get; init; } = 20_000_000;

    public int BraceWords { get; init; } = 10_000_000;

    public int CapturedBytes { get; init; } = 256 << 20;

    /// <summary>Programs, background jobs and pipeline stages that run at once.</summary>
    public int LiveJobs { get; init; } = 2000;

    public void CheckString(long length) => Check(length, StringBytes, "string size", nameof(StringBytes));

    public void CheckArray(long count) => Check(count, ArrayElements, "array size", nameof(ArrayElements));

    public void CheckBraces(long count) => Check(count, BraceWords, "brace expansion", nameof(BraceWords));

    public void CheckCaptured(long length) => Check(length, CapturedBytes, "captured output", nameof(CapturedBytes));

    public void CheckNesting(int depth) => Check(depth, NestingDepth, "nesting", nameof(NestingDepth));

    public void CheckJobs(int count) => Check(count, LiveJobs, "job", nameof(LiveJobs));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Check(long amount, int limit, string what, string name)
    {
        if (amount > limit)
        {
            Exceeded(limit, what, name);
        }
    }

    private static void Exceeded(int limit, string what, string name) =>
        throw new LimitException($"{what} limit exceeded ({name} = {limit})");
}
