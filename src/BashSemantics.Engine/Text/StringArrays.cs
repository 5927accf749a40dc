using System.Runtime.CompilerServices;

namespace BashSemantics.Engine.Text;

internal static class StringArrays
{
    /// <summary>Precompiled code checks the type of each object that it stores in an array, by a call. For strings it need not.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ref string? At(string?[] array, int index) => ref Unsafe.AsRef(in array[index]);

    /// <summary>As <see cref="Array.IndexOf{T}(T[], T)"/>, without its virtual call for each element.</summary>
    public static int IndexOf(string[] array, string text)
    {
        for (int i = 0; i < array.Length; i++)
        {
            if (array[i].Length == text.Length && array[i] == text)
            {
                return i;
            }
        }

        return -1;
    }
}
