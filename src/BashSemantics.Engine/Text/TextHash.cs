using System.Runtime.InteropServices;

namespace BashSemantics.Engine.Text;

/// <summary>A hash for caches, in which a clash costs only time. It is several times quicker than .NET's, which resists attack.</summary>
internal static class TextHash
{
    private const ulong Multiplier = 0x9E3779B97F4A7C15;
    private const int CharactersAtOnce = sizeof(ulong) / sizeof(char);

    /// <summary>A number below 4,096.</summary>
    public static int Of(ReadOnlySpan<char> text)
    {
        ulong hash = (ulong)text.Length;
        foreach (ulong characters in MemoryMarshal.Cast<char, ulong>(text))
        {
            hash = (ulong.RotateLeft(hash, 23) ^ characters) * Multiplier;
        }

        foreach (char c in text[^(text.Length % CharactersAtOnce)..])
        {
            hash = (ulong.RotateLeft(hash, 23) ^ c) * Multiplier;
        }

        // Only the highest bits of a product depend on all that went in.
        return (int)(hash >> 52);
    }
}
