namespace BashSemantics.Utilities.Encodings;

/// <summary><c>base64</c>: encodes and decodes.</summary>
internal sealed class Base64() : Utility("d|decode i|ignore-garbage w|wrap=")
{
    protected override void Run()
    {
        RequireOperands(0, 1);
        long width = NumberOption("w", 76, "invalid wrap size");
        using Input input = RequireInput(InputNames[0]);
        if (Options.Has("d"))
        {
            Decode(input, Options.Has("i"));
        }
        else
        {
            Encode(input, width == 0 ? long.MaxValue : width);
        }
    }

    private void Encode(Input input, long width)
    {
        Span<byte> encoded = stackalloc byte[4096];
        long column = 0;
        while (input.Read(encoded.Length / 4 * 3) is { IsEmpty: false } block)
        {
            System.Buffers.Text.Base64.EncodeToUtf8(block, encoded, out _, out int length);
            for (int at = 0, part; at < length; at += part)
            {
                part = (int)Math.Min(length - at, width - column);
                Out.Write(encoded.Slice(at, part));
                column = (column + part) % width;
                if (column == 0)
                {
                    Out.Write("\n");
                }
            }
        }

        if (column != 0 && width != long.MaxValue)
        {
            Out.Write("\n");
        }
    }

    /// <summary>Goes digit by digit, because all that comes before a fault must still be written.</summary>
    private void Decode(Input input, bool ignoreGarbage)
    {
        int bits = 0, place = 0;
        bool padding = false;
        while (input.TryReadBlock(out Span<byte> block))
        {
            foreach (byte c in block)
            {
                int digit = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/"u8.IndexOf(c);
                if (digit < 0 && c != '=' && (ignoreGarbage || c == '\n'))
                {
                    continue;
                }

                if (c == '=' ? place < 2 : digit < 0 || padding)
                {
                    throw new UtilityException("invalid input");
                }

                bits = (bits << 6) | (digit & 63);
                if (place > 0 && digit >= 0)
                {
                    Out.Write((byte)(bits >> (6 - (2 * place))));
                }

                padding = c == '=' && place == 2;
                place = (place + 1) % 4;
            }
        }

        if (place != 0)
        {
            Fail("invalid input");
        }
    }
}
