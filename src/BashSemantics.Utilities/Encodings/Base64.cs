using Codec = System.Buffers.Text.Base64;

namespace BashSemantics.Utilities.Encodings;

/// <summary><c>base64</c>: encodes and decodes.</summary>
internal sealed class Base64() : Utility("d|decode i|ignore-garbage w|wrap=")
{
    /// <summary>The digits of the group of four that is being read, and how many have come.</summary>
    private int bits, place;

    private bool awaitsPadding;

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
            Encode(input, width);
        }
    }

    private void Encode(Input input, long width)
    {
        Span<byte> encoded = stackalloc byte[4096];
        long column = 0;
        while (input.Read(encoded.Length / 4 * 3) is { IsEmpty: false } block)
        {
            Codec.EncodeToUtf8(block, encoded, out _, out int length);
            Span<byte> rest = encoded[..length];
            while (width > 0 && column + rest.Length >= width)
            {
                int part = (int)(width - column);
                Out.WriteLine(rest[..part]);
                rest = rest[part..];
                column = 0;
            }

            Out.Write(rest);
            column += rest.Length;
        }

        if (width > 0 && column > 0)
        {
            Out.Write('\n');
        }
    }

    private void Decode(Input input, bool ignoreGarbage)
    {
        Span<byte> decoded = stackalloc byte[3072];
        while (input.TryReadBlock(out Span<byte> block))
        {
            while (!block.IsEmpty)
            {
                int used = place == 0 ? DecodeWholeGroups(block, decoded) : 0;
                if (used == 0)
                {
                    DecodeDigit(block[0], ignoreGarbage);
                    used = 1;
                }

                block = block[used..];
            }
        }

        if (place != 0)
        {
            Fail("invalid input");
        }
    }

    /// <summary>Takes what it can of one line, and returns how much that was.</summary>
    private int DecodeWholeGroups(ReadOnlySpan<byte> text, Span<byte> decoded)
    {
        text = text[..Math.Min(text.Length, decoded.Length / 3 * 4)];

        // .NET would pass over blanks, which are garbage here.
        int length = text.IndexOfAnyInRange((byte)0, (byte)' ') is >= 0 and int blank ? blank : text.Length;
        if (length < 4)
        {
            return 0;
        }

        Codec.DecodeFromUtf8(text[..(length & ~3)], decoded, out int used, out int written, isFinalBlock: false);
        Out.Write(decoded[..written]);
        return used < text.Length && text[used] == '\n' ? used + 1 : used;
    }

    /// <summary>All that comes before a fault must still be written.</summary>
    private void DecodeDigit(byte c, bool ignoreGarbage)
    {
        int digit = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/"u8.IndexOf(c);
        if (digit < 0 && c != '=' && (ignoreGarbage || c == '\n'))
        {
            return;
        }

        if (c == '=' ? place < 2 : digit < 0 || awaitsPadding)
        {
            throw new UtilityException("invalid input");
        }

        bits = (bits << 6) | (digit & 63);
        if (place > 0 && digit >= 0)
        {
            Out.Write((byte)(bits >> (6 - (2 * place))));
        }

        awaitsPadding = c == '=' && place == 2;
        place = (place + 1) % 4;
    }
}
