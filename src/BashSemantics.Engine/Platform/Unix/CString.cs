using System.Runtime.InteropServices;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Platform.Unix;

/// <summary>Byte strings to and from C's.</summary>
internal static unsafe class CString
{
    /// <summary>The bytes and a final NUL, to pin with <c>fixed</c>.</summary>
    public static byte[] From(string text)
    {
        var bytes = new byte[text.Length + 1];
        ByteString.CopyToBytes(text, bytes);
        return bytes;
    }

    public static string Read(byte* text) => ByteString.FromBytes(MemoryMarshal.CreateReadOnlySpanFromNullTerminated(text));

    /// <summary>A null-terminated array with its strings, in one block for <see cref="NativeMemory.Free"/>.</summary>
    public static byte** AllocateArray(IReadOnlyList<string> texts)
    {
        nuint size = (nuint)(texts.Count + 1) * (nuint)sizeof(byte*);
        for (int i = 0; i < texts.Count; i++)
        {
            size += (nuint)texts[i].Length + 1;
        }

        var array = (byte**)NativeMemory.AllocZeroed(size);
        var next = (byte*)(array + texts.Count + 1);
        for (int i = 0; i < texts.Count; i++)
        {
            string text = texts[i];
            array[i] = next;
            ByteString.CopyToBytes(text, new Span<byte>(next, text.Length));
            next += text.Length + 1;
        }

        return array;
    }
}
