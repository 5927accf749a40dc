using System.Buffers.Binary;
using System.Runtime.CompilerServices;

namespace BashSemantics.Utilities.Encodings;

/// <summary>The two 32-bit CRCs, eight bytes at a step: that of <c>cksum</c>, and its mirror image that gzip and zip use.</summary>
internal sealed class Crc32
{
    private const uint Polynomial = 0x04C11DB7, MirroredPolynomial = 0xEDB88320;
    private const int Step = 8;

    /// <summary>For each place in a step and each byte there, what it adds to the remainder.</summary>
    private readonly uint[] table = new uint[Step * 256];

    private Crc32(Func<uint, uint> ofByte)
    {
        for (uint i = 0; i < 256; i++)
        {
            table[i] = ofByte(i);
        }

        for (int i = 256; i < table.Length; i++)
        {
            table[i] = (table[i - 256] >> 8) ^ table[(byte)table[i - 256]];
        }
    }

    /// <summary>Its remainder is kept with the bytes reversed, so that one loop serves both.</summary>
    public static Crc32 Posix =>
        field ??= new(value => BinaryPrimitives.ReverseEndianness(EightTimes(value << 24, crc => (crc << 1) ^ ((crc >> 31) * Polynomial))));

    public static Crc32 Zip => field ??= new(value => EightTimes(value, crc => (crc >> 1) ^ ((crc & 1) * MirroredPolynomial)));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public uint Update(uint remainder, ReadOnlySpan<byte> bytes)
    {
        ReadOnlySpan<uint> adds = table.AsSpan(0, Step * 256);
        for (; bytes.Length >= Step; bytes = bytes[Step..])
        {
            ulong word = BinaryPrimitives.ReadUInt64LittleEndian(bytes) ^ remainder;
            remainder =
                adds[1792 + (byte)word] ^ adds[1536 + (byte)(word >> 8)] ^ adds[1280 + (byte)(word >> 16)] ^ adds[1024 + (byte)(word >> 24)]
                ^ adds[768 + (byte)(word >> 32)] ^ adds[512 + (byte)(word >> 40)] ^ adds[256
                + (byte)(word >> 48)] ^ adds[(byte)(word >> 56)];
        }

        foreach (byte value in bytes)
        {
            remainder = (remainder >> 8) ^ adds[(byte)(remainder ^ value)];
        }

        return remainder;
    }

    private static uint EightTimes(uint value, Func<uint, uint> shift)
    {
        for (int bit = 0; bit < 8; bit++)
        {
            value = shift(value);
        }

        return value;
    }
}
