using System.Runtime.CompilerServices;

namespace BashSemantics.Engine.Syntax;

/// <summary>
/// Scripts repeat their words, and allocation is most of what parsing costs, so equal words with no commands are one object.
/// </summary>
internal struct WordPool
{
    private const int SlotBits = 10, WordsBeforePooling = 64;

    private Word?[]? words;
    private int seen;

    /// <summary>For text that is not empty.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Word Get(ReadOnlySpan<char> text) => words?[SlotOf(text)] is { } word && HasText(word, text) ? word : Create(text);

    /// <summary>A few characters tell most words apart, and a clash costs only an object.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int SlotOf(ReadOnlySpan<char> text)
    {
        const uint Multiplier = 0x9E3779B1;
        int sample = text.Length + (text[0] << 6) + (text[text.Length >> 1] << 14) + (text[^1] << 22);
        return (int)(((uint)sample * Multiplier) >> (32 - SlotBits));
    }

    // Words are so short that a call to compare them would cost more than this loop.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool HasText(Word word, ReadOnlySpan<char> text)
    {
        string known = word.Text;
        if (known.Length != text.Length)
        {
            return false;
        }

        for (int i = 0; i < known.Length; i++)
        {
            if (known[i] != text[i])
            {
                return false;
            }
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private Word Create(ReadOnlySpan<char> text)
    {
        var word = new Word(text.ToString());
        if (++seen >= WordsBeforePooling)
        {
            (words ??= new Word[1 << SlotBits])[SlotOf(text)] = word;
        }

        return word;
    }
}
