using System.Runtime.CompilerServices;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Patterns;

/// <summary>Steps over the characters of a byte string. As bytes, those above 127 read as invalid, so they have no class or case.</summary>
internal readonly struct GlobText(GlobOptions options)
{
    private readonly bool isBytes = (options & GlobOptions.Bytes) != 0;

    public static bool IsValidUtf8(ReadOnlySpan<char> text)
    {
        while (text.IndexOfAnyExceptInRange('\0', '\x7f') is >= 0 and int i)
        {
            if (ByteString.IsInvalidByte(ByteString.Decode(text[i..], out int width)))
            {
                return false;
            }

            text = text[(i + width)..];
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Next(ReadOnlySpan<char> text, ref int position)
    {
        int c = text[position++];
        if (c < 0x80)
        {
            return c;
        }

        return isBytes ? ByteString.InvalidByteBase + c : DecodeNext(text, ref position);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Previous(ReadOnlySpan<char> text, ref int position)
    {
        int c = text[--position];
        if (c < 0x80)
        {
            return c;
        }

        return isBytes ? ByteString.InvalidByteBase + c : DecodePrevious(text, ref position);
    }

    private static int DecodeNext(ReadOnlySpan<char> text, ref int position)
    {
        int codePoint = ByteString.Decode(text[(position - 1)..], out int width);
        position += width - 1;
        return codePoint;
    }

    private static int DecodePrevious(ReadOnlySpan<char> text, ref int position)
    {
        int lead = position;
        while (lead > 0 && position - lead < ByteString.WidestCharacter - 1 && ByteString.IsContinuation(text[lead]))
        {
            lead--;
        }

        int codePoint = ByteString.Decode(text[lead..], out int width);
        if (lead + width != position + 1)
        {
            return ByteString.InvalidByteBase + text[position];
        }

        position = lead;
        return codePoint;
    }
}
