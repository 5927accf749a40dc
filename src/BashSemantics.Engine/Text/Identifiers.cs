namespace BashSemantics.Engine.Text;

internal static class Identifiers
{
    public static bool IsStart(char c) => char.IsAsciiLetter(c) || c == '_';

    public static bool IsPart(char c) => char.IsAsciiLetterOrDigit(c) || c == '_';

    /// <summary>The length of the variable name that the text starts with, or 0.</summary>
    public static int Length(ReadOnlySpan<char> text)
    {
        if (text.IsEmpty || !IsStart(text[0]))
        {
            return 0;
        }

        int length = 1;
        while (length < text.Length && IsPart(text[length]))
        {
            length++;
        }

        return length;
    }

    public static bool IsValid(ReadOnlySpan<char> text) => !text.IsEmpty && Length(text) == text.Length;
}
