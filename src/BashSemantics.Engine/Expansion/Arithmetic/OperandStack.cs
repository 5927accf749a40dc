using System.Runtime.CompilerServices;

namespace BashSemantics.Engine.Expansion;

/// <summary>The values of the holes of each <see cref="ArithmeticPlan"/> that is being evaluated, innermost last.</summary>
internal struct OperandStack
{
    private Scalar[]? values;

    public int Start { get; set; }

    public int Count { get; set; }

    public readonly ReadOnlySpan<Scalar> Current => values.AsSpan(Start, Count - Start);

    public readonly long this[int hole] => values![Start + hole].Number;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Push(Scalar value)
    {
        if (values is null || Count == values.Length)
        {
            Array.Resize(ref values, Math.Max(4, Count * 2));
        }

        values[Count++] = value;
    }
}
