using System.Numerics;
using System.Runtime.InteropServices;

namespace BashSemantics.Utilities.Framework;

/// <summary>For tables of lines. It is several times as fast as <see cref="HashCode"/>, and the same in every process.</summary>
internal static class ByteHash
{
    public static uint Of(ReadOnlySpan<byte> line, int seed = 0)
    {
        const ulong Multiplier = 0x9E3779B97F4A7C15;
        ulong hash = ((ulong)seed << 32) + (ulong)line.Length;
        for (; line.Length >= sizeof(ulong); line = line[sizeof(ulong)..])
        {
            hash = BitOperations.RotateLeft((hash ^ MemoryMarshal.Read<ulong>(line)) * Multiplier, 29);
        }

        foreach (byte value in line)
        {
            hash = BitOperations.RotateLeft(hash, 8) ^ value;
        }

        return (uint)(((hash ^ (hash >> 32)) * Multiplier) >> 32);
    }
}
