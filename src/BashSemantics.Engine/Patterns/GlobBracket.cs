namespace BashSemantics.Engine.Patterns;

/// <summary>A bracket expression. Ranges follow code points, as under <c>globasciiranges</c>.</summary>
internal sealed class GlobBracket
{
    private const int NoCharacter = -1;

    /// <summary>POSIX's names for the ASCII characters in order, with <c>/</c> between synonyms. Letters stand for themselves.</summary>
    private const string SymbolNames = "NUL SOH STX ETX EOT ENQ ACK alert backspace/BS tab/HT newline/LF vertical-tab/VT form-feed/FF "
        + "carriage-return/CR SO SI DLE DC1 DC2 DC3 DC4 NAK SYN ETB CAN EM SUB ESC IS4/FS IS3/GS IS2/RS IS1/US space exclamation-mark "
        + "quotation-mark number-sign dollar-sign percent-sign ampersand apostrophe left-parenthesis right-parenthesis asterisk "
        + "plus-sign comma hyphen/hyphen-minus/minus/dash period/full-stop slash/solidus zero one two three four five six seven eight "
        + "nine colon semicolon less-than-sign equals-sign greater-than-sign question-mark commercial-at "
        + "A B C D E F G H I J K L M N O P Q R S T U V W X Y Z left-square-bracket backslash/reverse-solidus right-square-bracket "
        + "circumflex/circumflex-accent underscore grave-accent a b c d e f g h i j k l m n o p q r s t u v w x y z "
        + "left-brace/left-curly-bracket vertical-line right-brace/right-curly-bracket tilde DEL";

    private readonly List<Member> members = [];
    private readonly GlobText characters;
    private readonly bool ignoreCase;
    private bool isNegated;

    // Whether each ASCII character matches.
    private ulong below64;
    private ulong from64;

    private GlobBracket(GlobOptions options)
    {
        characters = new GlobText(options);
        ignoreCase = (options & GlobOptions.IgnoreCase) != 0;
    }

    /// <summary>True for <c>[^]...]</c> and <c>[!]...]</c>.</summary>
    public bool ExcludesCloserFirst { get; private init; }

    /// <summary>Reads from the <c>[</c> at <paramref name="position"/>. Null if it is never closed, and so is a literal.</summary>
    public static GlobBracket? TryParse(ReadOnlySpan<char> pattern, ref int position, GlobOptions options)
    {
        var bracket = new GlobBracket(options)
        {
            isNegated = pattern[position..] is [_, '!' or '^', ..],
            ExcludesCloserFirst = pattern[position..] is [_, '!' or '^', ']', ..],
        };
        int next = position + (bracket.isNegated ? 2 : 1);
        do
        {
            if (next == pattern.Length)
            {
                return null;
            }

            if (!bracket.TryReadMember(pattern, ref next))
            {
                // `[a-` and `[a\` match nothing at all.
                position = pattern.Length;
                return new GlobBracket(options);
            }
        }
        while (next == pattern.Length || pattern[next] != ']');

        for (int c = 0; c < 64; c++)
        {
            bracket.below64 |= bracket.Search(c) ? 1UL << c : 0;
            bracket.from64 |= bracket.Search(c + 64) ? 1UL << c : 0;
        }

        position = next + 1;
        return bracket;
    }

    public bool Contains(int character) =>
        character < 128 ? (((character < 64 ? below64 : from64) >> character) & 1) != 0 : Search(character);

    private static int FindSymbol(string name) =>
        Array.FindIndex(SymbolNames.Split(' '), synonyms => synonyms.Split('/').AsSpan().Contains(name));

    private int Fold(int character) => ignoreCase && character > 0 ? CharacterClasses.ToLower(character) : character;

    private bool Search(int character)
    {
        // Classes ignore nocasematch: `[[ a == [[:upper:]] ]]` stays false.
        int folded = Fold(character);
        foreach (Member member in members)
        {
            if (member.Class is { } kind ? kind.Contains(character) : folded >= member.First && folded <= member.Last)
            {
                return !isNegated;
            }
        }

        return isNegated;
    }

    private bool TryReadMember(ReadOnlySpan<char> pattern, ref int position)
    {
        if (TryReadClass(pattern, ref position) || TryReadEquivalent(pattern, ref position))
        {
            return true;
        }

        if (!TryReadCharacter(pattern, ref position, out int first))
        {
            return false;
        }

        int last = first;
        if (pattern[position..] is ['-'] or ['-', not ']', ..])
        {
            position++;
            if (!TryReadCharacter(pattern, ref position, out last))
            {
                return false;
            }
        }

        if (first != NoCharacter)
        {
            members.Add(new Member(Fold(first), Fold(last)));
        }

        return true;
    }

    private bool TryReadClass(ReadOnlySpan<char> pattern, ref int position)
    {
        if (pattern[position..] is not ['[', ':', .. var rest])
        {
            return false;
        }

        // With no `:]`, the `[` is dropped and the rest are ordinary members.
        int length = rest.IndexOf(":]");
        position += length < 0 ? 1 : length + 4;
        string name = length < 0 ? "" : Glob.Unescape(rest[..length].TrimEnd('\\').ToString());
        if (name == "ascii")
        {
            members.Add(new Member(0, 127));
        }
        else if (name == "word")
        {
            members.Add(new Member('_', '_'));
            members.Add(new Member(0, 0, CharacterClass.Alnum));
        }
        else if (CharacterClasses.Find(name) is { } kind)
        {
            members.Add(new Member(0, 0, kind));
        }

        return true;
    }

    private bool TryReadEquivalent(ReadOnlySpan<char> pattern, ref int position)
    {
        if (pattern[position..] is not ['[', '=', _, ..])
        {
            return false;
        }

        int next = position + 2;
        int character = Fold(characters.Next(pattern, ref next));
        if (!pattern[next..].StartsWith("=]"))
        {
            return false;
        }

        members.Add(new Member(character, character));
        position = next + 2;
        return true;
    }

    /// <summary>Reads <c>a</c>, <c>\a</c>, <c>[.a.]</c> or <c>[.name.]</c>. False if the pattern ends first.</summary>
    private bool TryReadCharacter(ReadOnlySpan<char> pattern, ref int position, out int character)
    {
        character = NoCharacter;
        if (pattern[position..] is ['[', '.', .. var rest])
        {
            int length = rest.IndexOf(".]");
            position = length < 0 ? pattern.Length : position + length + 4;
            if (length > 0)
            {
                int width = 0;
                character = characters.Next(rest, ref width);
                if (width != length)
                {
                    character = FindSymbol(rest[..length].ToString());
                }
            }

            return true;
        }

        if (pattern[position..] is ['\\', ..])
        {
            position++;
        }

        if (position == pattern.Length)
        {
            return false;
        }

        character = characters.Next(pattern, ref position);
        return true;
    }

    private readonly record struct Member(int First, int Last, CharacterClass? Class = null);
}
