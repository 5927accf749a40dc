using System.Runtime.CompilerServices;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Syntax;

/// <summary>
/// Measures, in one pass, the words that hold no command, escape or subscript, as most do. <see cref="WordScanner.Scan"/> would
/// end them in the same place.
/// </summary>
internal static class SimpleWords
{
    public const int NotSimple = -1;

    /// <summary>Where the word at <paramref name="start"/> ends, or <see cref="NotSimple"/>.</summary>
    public static int End(string text, int start, Expect expect)
    {
        bool inQuotes = false;
        for (int position = start; (uint)position < (uint)text.Length; position++)
        {
            char c = text[position];
            if (WordShapes.IsOrdinary(c))
            {
                continue;
            }

            if (!inQuotes && (c == ' ' || c == '\n' || c == ';'))
            {
                return position;
            }

            switch (c)
            {
                case '"':
                    inQuotes = !inQuotes;
                    break;
                case '$':
                    position = LastOfExpansion(text, position);
                    break;
                case '\\' or '`':
                    return NotSimple;
                case var _ when inQuotes:
                case ']' or '}':
                    break;
                case '\'':
                    position = text.IndexOf('\'', position + 1);
                    break;
                case '[' when IsBracketText(text[start], expect):
                    break;
                case '\t' or ')' or '&':
                case '|' when (expect & Expect.Regex) == 0:
                    return position;
                default:
                    return NotSimple;
            }

            if (position < 0)
            {
                break;
            }
        }

        return NotSimple;
    }

    /// <summary>From the second parenthesis of <c>((</c> to the second of <c>))</c>.</summary>
    public static int LastOfArithmetic(string text, int position)
    {
        int last = position < text.Length && text[position] == '(' ? LastOfGroup(text, position) : NotSimple;
        return last != NotSimple && last + 1 < text.Length && text[last + 1] == ')' ? last + 1 : NotSimple;
    }

    /// <summary>From an opening parenthesis to its closing one, with no quotes, commands or line continuations between them.</summary>
    public static int LastOfGroup(string text, int position)
    {
        for (int open = 0; position < text.Length - 1; position++)
        {
            switch (text[position])
            {
                case '`' or '\'' or '"':
                case '\\' when text[++position] == '\n':
                case '$' when text[position + 1] == '(':
                    return NotSimple;
                case '(':
                    open++;
                    break;
                case ')' when --open == 0:
                    return position;
            }
        }

        return NotSimple;
    }

    /// <summary>Only a name's bracket, or the first one in a list, can open a subscript.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsBracketText(char first, Expect expect) =>
        (expect & Expect.Element) == 0 && ((expect & Expect.Subscript) == 0 || first == '[');

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int LastOfExpansion(string text, int dollar)
    {
        char next = dollar + 1 < text.Length ? text[dollar + 1] : ' ';
        if (next == '{')
        {
            return LastOfBraces(text, dollar + 2);
        }

        if (next == '(')
        {
            return LastOfArithmetic(text, dollar + 2);
        }

        return WordShapes.IsOrdinary(next) ? dollar + 1 : NotSimple;
    }

    /// <summary>For <c>${x%.*}</c> or <c>${a[i]}</c>, with nothing nested or quoted.</summary>
    private static int LastOfBraces(string text, int position)
    {
        for (; (uint)position < (uint)text.Length; position++)
        {
            char c = text[position];
            if (!WordShapes.IsOrdinary(c) && c != '[' && c != ']')
            {
                return c == '}' ? position : NotSimple;
            }
        }

        return NotSimple;
    }
}
