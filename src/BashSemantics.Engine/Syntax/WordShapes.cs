using System.Runtime.CompilerServices;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Syntax;

/// <summary>What the grammar needs to know about a word from its text alone.</summary>
internal static class WordShapes
{
    private const ulong MetacharactersBelow64 = (1UL << '\t') | (1UL << '\n') | (1UL << ' ') | (1UL << '&') | (1UL << '(') | (1UL << ')')
        | (1UL << ';') | (1UL << '<') | (1UL << '>');

    private static readonly CharacterSet EndsParameter = new("#%/^,~:-=?+}"), ShowsCommands = new(";&\n([{}'\"$`");

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsMetacharacter(int c) => (uint)c < 64 ? ((MetacharactersBelow64 >> c) & 1) != 0 : c == '|';

    /// <summary>False for the characters that start, end or escape something in some context.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsOrdinary(char c)
    {
        const ulong Below64 = MetacharactersBelow64 | (1UL << '"') | (1UL << '$') | (1UL << '\'');
        const ulong From64 = (1UL << ('[' - 64)) | (1UL << ('\\' - 64)) | (1UL << (']' - 64)) | (1UL << ('`' - 64))
            | (1UL << ('|' - 64)) | (1UL << ('}' - 64));
        return c >= 128 || (((c < 64 ? Below64 : From64) >> c) & 1) == 0;
    }

    /// <summary>The end of the run of ordinary characters that starts here.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int EndOfOrdinary(string text, int position)
    {
        while ((uint)position < (uint)text.Length && IsOrdinary(text[position]))
        {
            position++;
        }

        return position;
    }

    public static bool IsAliasName(ReadOnlySpan<char> text) => !text.ContainsAny(" \t\n|&;()<>'\"\\`$/");

    /// <summary>True for <c>{name}</c> and <c>{name[subscript]}</c>.</summary>
    public static bool IsDescriptorVariable(ReadOnlySpan<char> text) =>
        text is ['{', .. var inside, '}'] && inside.Length > 0 && ReferenceLength(inside) == inside.Length && !inside.EndsWith("[]");

    /// <summary>True for <c>name[subscript]</c>, alone or before the <c>=</c> of an assignment.</summary>
    public static bool IsElement(ReadOnlySpan<char> text) =>
        ReferenceLength(text) is int length && length > Identifiers.Length(text) && (length == text.Length || ValueStart(text) > 0);

    /// <summary>The index just past the <c>=</c> of an assignment, or -1 for any other word.</summary>
    public static int ValueStart(ReadOnlySpan<char> text)
    {
        int length = ReferenceLength(text);
        return length == 0 ? -1 : text[length..] switch
        {
            ['=', ..] => length + 1,
            ['+', '=', ..] => length + 2,
            _ => -1,
        };
    }

    public static bool IsAssignment(Word word) => ValueStart(ByteString.View(word.Text)) >= 0;

    /// <summary>For the text after <c>${</c>: is its operator one of <c># % / ^ ,</c>?</summary>
    public static bool HasPatternOperator(ReadOnlySpan<char> expansion)
    {
        int first = EndsParameter.IndexIn(expansion);
        return first > 0 && expansion[first] is '#' or '%' or '/' or '^' or ',';
    }

    /// <summary>
    /// For the text after <c>${</c>: does it hold commands? A name with a stray blank, as in <c>${ x}</c>, stays a bad substitution.
    /// </summary>
    public static bool OpensCommands(ReadOnlySpan<char> expansion) =>
        expansion is [' ' or '\t' or '\n' or '|', ..]
        && ShowsCommands.IndexIn(expansion) is >= 0 and int first && expansion[first] != '}';

    /// <summary>True for the commands whose arguments may be written <c>name=(...)</c>.</summary>
    public static bool TakesArrayArguments(ReadOnlySpan<char> command) =>
        command is "local" or "declare" or "export" or "readonly" or "typeset" or "alias" or "eval" or "let";

    /// <summary>For the text inside the parentheses of <c>for ((;;))</c>.</summary>
    public static bool HasThreeClauses(ReadOnlySpan<char> header)
    {
        int second = FindUnquoted(header, FindUnquoted(header, 0, ';') + 1, ';');
        return second < header.Length && FindUnquoted(header, second + 1, ';') == header.Length;
    }

    /// <summary>The index of the first <paramref name="wanted"/> outside quotes and expansions, or the length of the text.</summary>
    public static int FindUnquoted(ReadOnlySpan<char> text, int from, char wanted)
    {
        LimitException.ProbeStack();
        int nesting = 0, brackets = 0, dollar = -2;
        for (int i = from; i < text.Length; i++)
        {
            char c = text[i];
            if (c == wanted && nesting == 0 && (c != ']' || brackets == 0))
            {
                return i;
            }

            switch (c)
            {
                case '\\':
                    i++;
                    break;
                case '$':
                    dollar = i;
                    break;
                case '\'' or '"' or '`':
                    i = FindClosingQuote(text, i, escapes: c != '\'' || dollar == i - 1);
                    break;
                case '(' or '{' when nesting > 0 || dollar == i - 1 || wanted == ')':
                    nesting++;
                    break;
                case ')' or '}' when nesting > 0:
                    nesting--;
                    break;
                case '[' or ']' when nesting == 0:
                    brackets += c == '[' ? 1 : -1;
                    break;
            }
        }

        return text.Length;
    }

    /// <summary>The index of the quote that closes the one at <paramref name="open"/>, or the length of the text.</summary>
    public static int FindClosingQuote(ReadOnlySpan<char> text, int open, bool escapes)
    {
        int i = open + 1;
        while (i < text.Length && text[i] != text[open])
        {
            if (text[open] == '"' && text[i..] is ['$', '(' or '{', ..])
            {
                i = FindUnquoted(text, i + 2, text[i + 1] == '(' ? ')' : '}') + 1;
            }
            else
            {
                i += escapes && text[i] == '\\' ? 2 : 1;
            }
        }

        return Math.Min(i, text.Length);
    }

    private static int ReferenceLength(ReadOnlySpan<char> text)
    {
        int length = Identifiers.Length(text);
        if (length == 0 || text[length..] is not ['[', ..])
        {
            return length;
        }

        int close = FindUnquoted(text, length + 1, ']');
        return close < text.Length ? close + 1 : 0;
    }
}
