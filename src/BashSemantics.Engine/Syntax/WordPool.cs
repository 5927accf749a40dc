using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Syntax;

/// <summary>
/// Scripts repeat their words, and allocation is most of what parsing costs, so equal words with no commands are one object.
/// </summary>
internal struct WordPool
{
    private const int Slots = 1024, WordsBeforePooling = 64;
    private Word?[]? words;
    private int seen;

    public Word Get(ReadOnlySpan<char> text)
    {
        if (words is null && ++seen < WordsBeforePooling)
        {
            return new Word(text.ToString());
        }

        words ??= new Word[Slots];
        int slot = TextHash.Of(text) & (Slots - 1);
        return words[slot] is { } word && HasText(word, text) ? word : words[slot] = new Word(text.ToString());
    }

    // Words are so short that a call to compare them would cost more than this loop.
    private static bool HasText(Word word, ReadOnlySpan<char> text)
    {
        string known = word.Text;
        if (known.Length != text.Length)
        {
            return false;
        }

        for (int i = 0; i < text.Length; i++)
        {
            if (known[i] != text[i])
            {
                return false;
            }
        }

        return true;
    }
}
