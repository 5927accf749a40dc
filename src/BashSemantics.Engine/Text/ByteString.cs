using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;

namespace BashSemantics.Engine.Text;

/// <summary>
/// Inside the engine a <see cref="string"/> holds one byte in each char, as bash's values hold bytes. This class converts at
/// the edges, and reads such a string as UTF-8 where bash counts characters.
/// </summary>
internal static class ByteString
{
    /// <summary>A byte that is not valid UTF-8 decodes to this plus the byte: a lone surrogate, which no real text holds.</summary>
    public const int InvalidByteBase = 0xDC00;

    private static readonly string?[] SingleBytes = new string[256];

    /// <summary>The most bytes that a character of valid UTF-8 takes.</summary>
    public const int WidestCharacter = 4;

    /// <summary>As the conversion to a span, which in precompiled code is a call.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static unsafe ReadOnlySpan<char> View(string text)
    {
        // The span holds a reference, which follows the text once that may move again.
        fixed (char* first = text)
        {
            return MemoryMarshal.CreateReadOnlySpan(ref *first, text.Length);
        }
    }

    public static string FromBytes(ReadOnlySpan<byte> bytes) => Encoding.Latin1.GetString(bytes);

    public static byte[] ToBytes(string text)
    {
        byte[] bytes = new byte[text.Length];
        CopyToBytes(text, bytes);
        return bytes;
    }

    /// <summary>The bytes, and a newline.</summary>
    public static byte[] ToLine(string text)
    {
        byte[] bytes = new byte[text.Length + 1];
        CopyToBytes(text, bytes);
        bytes[^1] = (byte)'\n';
        return bytes;
    }

    public static void CopyToBytes(ReadOnlySpan<char> text, Span<byte> bytes)
    {
        // .NET's Latin-1 encoder is not precompiled, and its first use costs a short script a tenth of its time.
        if (Ascii.FromUtf16(text, bytes, out int copied) != OperationStatus.Done)
        {
            Encoding.Latin1.GetBytes(text[copied..], bytes[copied..]);
        }
    }

    /// <summary>Scripts that walk through a text make one of these for each step.</summary>
    public static string OfByte(char value) => SingleBytes[(byte)value] ?? (SingleBytes[(byte)value] = value.ToString());

    public static bool IsAscii(ReadOnlySpan<char> text) => Ascii.IsValid(text);

    public static bool IsAscii(string text) => Ascii.IsValid(View(text));

    /// <summary>Whether UTF-8 uses this byte only after the first one of a character.</summary>
    public static bool IsContinuation(char c) => c is >= '\x80' and < '\xC0';

    /// <summary>Encodes .NET text as UTF-8. It undoes <see cref="ToUnicode"/> exactly.</summary>
    public static string FromUnicode(string text)
    {
        if (IsAscii(text))
        {
            return text;
        }

        var bytes = new StringBuilder(text.Length * 2);
        for (int i = 0; i < text.Length; i++)
        {
            AppendCodePoint(bytes, char.IsSurrogatePair(text, i) ? char.ConvertToUtf32(text[i], text[++i]) : text[i]);
        }

        return bytes.ToString();
    }

    /// <summary>Decodes UTF-8 into .NET text, keeping each invalid byte as a lone surrogate.</summary>
    public static string ToUnicode(string bytes)
    {
        if (IsAscii(bytes))
        {
            return bytes;
        }

        var text = new StringBuilder(bytes.Length);
        for (int i = 0; i < bytes.Length;)
        {
            int codePoint = Decode(bytes.AsSpan(i), out int width);
            if (codePoint > char.MaxValue)
            {
                text.Append(char.ConvertFromUtf32(codePoint));
            }
            else
            {
                text.Append((char)codePoint);
            }

            i += width;
        }

        return text.ToString();
    }

    /// <summary>The first code point of non-empty text, and how many bytes it takes.</summary>
    public static int Decode(ReadOnlySpan<char> text, out int width)
    {
        width = 1;
        if (text[0] < 0x80)
        {
            return text[0];
        }

        Span<byte> bytes = stackalloc byte[WidestCharacter];
        int count = Math.Min(WidestCharacter, text.Length);
        for (int i = 0; i < count; i++)
        {
            bytes[i] = (byte)text[i];
        }

        if (Rune.DecodeFromUtf8(bytes[..count], out Rune rune, out int used) != OperationStatus.Done)
        {
            return InvalidByteBase + text[0];
        }

        width = used;
        return rune.Value;
    }

    /// <summary>How many bytes the first character of non-empty text takes.</summary>
    public static int Width(ReadOnlySpan<char> text)
    {
        Decode(text, out int width);
        return width;
    }

    public static bool IsInvalidByte(int codePoint) => codePoint is >= InvalidByteBase + 0x80 and <= InvalidByteBase + 0xFF;

    public static int CountCharacters(ReadOnlySpan<char> text)
    {
        if (IsAscii(text))
        {
            return text.Length;
        }

        int count = 0;
        for (int i = 0; i < text.Length; i += Width(text[i..]))
        {
            count++;
        }

        return count;
    }

    /// <summary>Appends UTF-8 in its original form of up to six bytes, which <c>$'\U7fffffff'</c> needs.</summary>
    public static void AppendCodePoint(StringBuilder bytes, int codePoint)
    {
        if (codePoint < 0x80 || IsInvalidByte(codePoint))
        {
            bytes.Append((char)(codePoint & 0xFF));
            return;
        }

        int trailing = codePoint switch { < 0x800 => 1, < 0x10000 => 2, < 0x200000 => 3, < 0x4000000 => 4, _ => 5 };
        bytes.Append((char)(((0xFF80 >> trailing) & 0xFF) | (codePoint >> (6 * trailing))));
        while (trailing-- > 0)
        {
            bytes.Append((char)(0x80 | ((codePoint >> (6 * trailing)) & 0x3F)));
        }
    }
}
