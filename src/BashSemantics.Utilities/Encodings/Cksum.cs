using System.Buffers.Binary;

namespace BashSemantics.Utilities.Encodings;

/// <summary><c>cksum</c>: the POSIX CRC and the size of each file, or with <c>-a</c> another sum.</summary>
internal sealed class Cksum() : DigestCommand("a|algorithm= untagged")
{
    private string Algorithm => Options.Choice("a", "bsd", "sysv", "crc", "md5", "sha1", "sha256", "sha384", "sha512") ?? "crc";

    protected override string? DigestName => Algorithm is "bsd" or "sysv" or "crc" ? null : Algorithm.ToUpperInvariant();

    protected override bool IsTagged => Options.Last("tag", "untagged") != "untagged";

    protected override void Run()
    {
        if (DigestName is not null || Options.Has("c"))
        {
            base.Run();
            return;
        }

        foreach (Input input in Inputs())
        {
            string sum = Algorithm switch { "bsd" => BsdSum(input), "sysv" => SystemVSum(input), _ => PosixSum(input) };
            if (!input.Failed)
            {
                Out.WriteLine(Operands.Count == 0 ? sum : $"{sum} {input.Name}", LineEnd);
            }
        }
    }

    private static string PosixSum(Input input)
    {
        uint crc = 0;
        long size = 0;
        for (; input.TryReadBlock(out Span<byte> block); size += block.Length)
        {
            crc = Crc32.Posix.Update(crc, block);
        }

        for (long rest = size; rest > 0; rest >>= 8)
        {
            crc = Crc32.Posix.Update(crc, [(byte)rest]);
        }

        return $"{BinaryPrimitives.ReverseEndianness(~crc)} {size}";
    }

    private static string BsdSum(Input input)
    {
        ushort sum = 0;
        long size = 0;
        for (; input.TryReadBlock(out Span<byte> block); size += block.Length)
        {
            foreach (byte value in block)
            {
                sum = (ushort)(ushort.RotateRight(sum, 1) + value);
            }
        }

        return $"{sum:D5} {(size + 1023) / 1024,5}";
    }

    private static string SystemVSum(Input input)
    {
        uint sum = 0;
        long size = 0;
        for (; input.TryReadBlock(out Span<byte> block); size += block.Length)
        {
            foreach (byte value in block)
            {
                sum += value;
            }
        }

        sum = (sum & 0xFFFF) + (sum >> 16);
        return $"{(sum & 0xFFFF) + (sum >> 16)} {(size + 511) / 512}";
    }
}
