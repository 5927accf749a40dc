using BashSemantics.Engine.State;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Expansion;

/// <summary>
/// Counts and slices by character. It remembers its place in the last long string, so <c>${s:i:1}</c> in a loop is linear.
/// </summary>
internal sealed class CharacterIndex(ShellState shell)
{
    private const int LongestToRescan = 64;
    private string text = "";
    private int length, cursorCharacter, cursorByte;

    public int Length(string value)
    {
        if (HasOnlySingleBytes(value))
        {
            return value.Length;
        }

        Focus(value);
        return length;
    }

    /// <param name="size">The value's <see cref="Length"/>.</param>
    public string Slice(string value, int size, int start, int count)
    {
        if (size == value.Length)
        {
            return count == 1 ? ByteString.OfByte(value[start]) : value.Substring(start, count);
        }

        Focus(value);
        int first = Seek(start);
        return value[first..Seek(start + count)];
    }

    private bool HasOnlySingleBytes(string value) => shell.UsesBytes || (value.Length <= LongestToRescan && ByteString.IsAscii(value));

    private void Focus(string value)
    {
        if (!ReferenceEquals(value, text))
        {
            text = value;
            length = ByteString.CountCharacters(value);
            cursorCharacter = cursorByte = 0;
        }
    }

    private int Seek(int character)
    {
        for (; cursorCharacter > character; cursorCharacter--)
        {
            int back = Math.Min(ByteString.WidestCharacter, cursorByte);
            while (back > 1 && ByteString.Width(text.AsSpan(cursorByte - back)) != back)
            {
                back--;
            }

            cursorByte -= back;
        }

        for (; cursorCharacter < character; cursorCharacter++)
        {
            cursorByte += ByteString.Width(text.AsSpan(cursorByte));
        }

        return cursorByte;
    }
}
