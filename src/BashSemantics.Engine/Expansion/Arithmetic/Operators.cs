using System.Runtime.CompilerServices;

namespace BashSemantics.Engine.Expansion;

/// <summary>What the binary operators of arithmetic compute.</summary>
internal static class Operators
{
    /// <summary>Whether the operator has no result for this right operand.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool Refuses(ArithmeticToken symbol, long right)
    {
        if (right > 0)
        {
            return false;
        }

        return right == 0 ? symbol is ArithmeticToken.Divide or ArithmeticToken.Remainder : symbol == ArithmeticToken.Power;
    }

    /// <summary>For operands that it does not refuse. An assignment or a comma gives the right one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long Apply(ArithmeticToken symbol, long left, long right) => symbol switch
    {
        ArithmeticToken.BitOr => left | right,
        ArithmeticToken.BitXor => left ^ right,
        ArithmeticToken.BitAnd => left & right,
        ArithmeticToken.Equal => left == right ? 1 : 0,
        ArithmeticToken.NotEqual => left != right ? 1 : 0,
        ArithmeticToken.Less => left < right ? 1 : 0,
        ArithmeticToken.LessOrEqual => left <= right ? 1 : 0,
        ArithmeticToken.Greater => left > right ? 1 : 0,
        ArithmeticToken.GreaterOrEqual => left >= right ? 1 : 0,
        ArithmeticToken.ShiftLeft => left << (int)right,
        ArithmeticToken.ShiftRight => left >> (int)right,
        ArithmeticToken.Add => left + right,
        ArithmeticToken.Subtract => left - right,
        ArithmeticToken.Multiply => left * right,
        // The processor traps on the lowest number divided by -1.
        ArithmeticToken.Divide => right == -1 ? -left : left / right,
        ArithmeticToken.Remainder => right == -1 ? 0 : left % right,
        ArithmeticToken.Power => Power(left, right),
        _ => right,
    };

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static long Power(long factor, long exponent)
    {
        long result = 1;
        for (; exponent > 0; exponent >>= 1, factor *= factor)
        {
            if ((exponent & 1) == 1)
            {
                result *= factor;
            }
        }

        return result;
    }
}
