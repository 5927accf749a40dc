namespace BashSemantics.Utilities.Encodings;

/// <summary><c>cksum</c>: the POSIX CRC and the size of each file.</summary>
internal sealed class Cksum() : Utility("")
{
    private const uint Polynomial = 0x04C11DB7;

    protected override void Run()
    {
        uint[] table = new uint[256];
        for (uint i = 1; i < table.Length; i++)
        {
            table[i] = (table[i / 2] << 1) ^ (((table[i / 2] >> 31) ^ (i & 1)) * Polynomial);
        }

        foreach (Input input in Inputs())
        {
            uint crc = 0;
            long size = 0;
            while (input.TryReadBlock(out Span<byte> block))
            {
                size += block.Length;
                foreach (byte value in block)
                {
                    crc = (crc << 8) ^ table[(crc >> 24) ^ value];
                }
            }

            for (long rest = size; rest > 0; rest >>= 8)
            {
                crc = (crc << 8) ^ table[(crc >> 24) ^ (byte)rest];
            }

            if (!input.Failed)
            {
                Out.Write($"{~crc} {size}{(Operands.Count == 0 ? "" : " " + input.Name)}\n");
            }
        }
    }
}
