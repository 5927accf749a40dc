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
        if (text.IsEmpty || (words is null && ++seen < WordsBeforePooling))
        {
            return new Word(text.ToString());
        }

        // A few characters tell most words apart, and a clash only costs an allocation.
        int hash = (text.Length * 173) + (text[0] * 31) + (text[text.Length / 2] * 67) + (text[^1] * 7) + text[text.Length * 3 / 4];
        words ??= new Word[Slots];
        ref Word? slot = ref words[hash & (Slots - 1)];
        if (slot is null || !text.SequenceEqual(slot.Text))
        {
            slot = new Word(text.ToString());
        }

        return slot;
    }
}
