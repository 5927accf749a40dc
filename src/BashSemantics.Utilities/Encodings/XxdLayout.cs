namespace BashSemantics.Utilities.Encodings;

/// <summary>A line of <c>xxd</c>'s usual dump: the address, the bytes in groups, and their text.</summary>
internal sealed record XxdLayout(int Columns, int Group, string Digits, bool InBits, bool LittleEndian, bool DecimalAddresses)
{
    private int ByteWidth => InBits ? 8 : 2;

    public void Write(Output output, long address, ReadOnlySpan<byte> row)
    {
        int groupWidth = (ByteWidth * Group) + 1;
        int textStart = 1 + (((groupWidth * Columns) - 1) / Group) + 1;
        Span<byte> line = stackalloc byte[textStart + groupWidth + Columns];
        address.TryFormat(line, out int length, DecimalAddresses ? "d8" : "x8", CultureInfo.InvariantCulture);
        output.Write(line[..length]);
        output.Write(": "u8);
        line.Fill((byte)' ');
        for (int i = 0; i < row.Length; i++)
        {
            int place = LittleEndian ? Group - 1 - (i % Group) : i % Group;
            WriteDigits(line.Slice((i / Group * groupWidth) + (place * ByteWidth), ByteWidth), row[i]);
            line[textStart + i] = Escapes.OrDot(row[i]);
        }

        output.WriteLine(line[..(textStart + row.Length)]);
    }

    private void WriteDigits(Span<byte> digits, byte value)
    {
        if (InBits)
        {
            value.TryFormat(digits, out _, "b8", CultureInfo.InvariantCulture);
        }
        else
        {
            digits[0] = (byte)Digits[value >> 4];
            digits[1] = (byte)Digits[value & 15];
        }
    }
}
