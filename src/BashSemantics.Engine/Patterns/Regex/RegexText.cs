using System.Buffers;
using System.Runtime.CompilerServices;
using System.Text;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Patterns;

/// <summary>Reads a subject whose elements are bytes, or chars that each hold a byte. The JIT makes one copy for each.</summary>
internal static class RegexText
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static byte At<T>(ReadOnlySpan<T> text, int index)
        where T : unmanaged =>
        typeof(T) == typeof(byte) ? Unsafe.BitCast<T, byte>(text[index]) : (byte)Unsafe.BitCast<T, char>(text[index]);

    /// <summary>The character at the index, as <see cref="ByteString.Decode"/> gives it.</summary>
    public static int Decode<T>(ReadOnlySpan<T> text, int index, bool utf8, out int width)
        where T : unmanaged
    {
        byte lead = At(text, index);
        width = 1;
        if (lead < 0x80 || !utf8)
        {
            return lead;
        }

        Span<byte> bytes = [lead, 0, 0, 0];
        for (int i = 1; i < bytes.Length && index + i < text.Length; i++)
        {
            bytes[i] = At(text, index + i);
        }

        if (Rune.DecodeFromUtf8(bytes, out Rune rune, out int used) != OperationStatus.Done)
        {
            return ByteString.InvalidByteBase + lead;
        }

        width = used;
        return rune.Value;
    }

    /// <summary>Where the character that ends at the index starts.</summary>
    public static int Previous<T>(ReadOnlySpan<T> text, int index, bool utf8)
        where T : unmanaged
    {
        int start = index - 1;
        if (!utf8 || At(text, start) < 0x80)
        {
            return start;
        }

        while (start > 0 && index - start < ByteString.WidestCharacter && ByteString.IsContinuation((char)At(text, start)))
        {
            start--;
        }

        Decode(text, start, utf8, out int width);
        return start + width == index ? start : index - 1;
    }

    public static bool Holds<T>(RegexAssertion assertion, ReadOnlySpan<T> text, int index, bool utf8)
        where T : unmanaged => assertion switch
        {
            RegexAssertion.TextStart => index == 0,
            RegexAssertion.TextEnd => index == text.Length,
            _ => assertion.Holds(Before(text, index, utf8), After(text, index, utf8)),
        };

    private static RegexNeighbour Before<T>(ReadOnlySpan<T> text, int index, bool utf8)
        where T : unmanaged =>
        index == 0 ? RegexNeighbour.Nothing : RegexAssertions.Classify(Decode(text, Previous(text, index, utf8), utf8, out _), utf8);

    private static RegexNeighbour After<T>(ReadOnlySpan<T> text, int index, bool utf8)
        where T : unmanaged =>
        index == text.Length ? RegexNeighbour.Nothing : RegexAssertions.Classify(Decode(text, index, utf8, out _), utf8);
}
