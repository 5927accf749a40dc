namespace BashSemantics.Utilities.Grep;

/// <summary>The tokens of a PCRE pattern: characters, escapes, classes and quantifiers.</summary>
internal sealed class PerlReader
{
    private readonly string source;

    /// <summary>Whether <c>\w</c> and its kin go beyond ASCII, as they do after <c>(*UCP)</c>.</summary>
    private readonly bool unicodeClasses;

    public PerlReader(string source, bool utf8)
    {
        this.source = source;
        Utf8 = utf8;
        while (Take("(*UTF)") || Take("(*UTF8)") || Take("(*UCP)"))
        {
            unicodeClasses |= source.AsSpan(0, Position).EndsWith("UCP)");
        }
    }

    public bool Utf8 { get; }

    public int Position { get; set; }

    public bool AtEnd => Position >= source.Length;

    /// <summary>Between <c>\Q</c> and <c>\E</c> no character is syntax.</summary>
    public bool IsQuoting { get; private set; }

    private ReadOnlySpan<char> Rest => source.AsSpan(Position);

    public bool Sees(string syntax) => !IsQuoting && Rest.StartsWith(syntax);

    public bool SeesGroupNumber() => Rest is ['R', ')', ..] or [>= '0' and <= '9', ..] or ['+' or '-', >= '0' and <= '9', ..];

    public bool Take(string syntax)
    {
        if (!Sees(syntax))
        {
            return false;
        }

        Position += syntax.Length;
        return true;
    }

    public bool TakeBlank() => Take(" ") || Take("\t") || Take("\n") || Take("\r");

    public void SkipLine() => Position = Rest.Contains('\n') ? Position + Rest.IndexOf('\n') : source.Length;

    public PerlReader SkipQuoteMarks()
    {
        while (Rest.StartsWith(@"\E") || Sees(@"\Q"))
        {
            IsQuoting = Rest[1] == 'Q';
            Position += 2;
        }

        return this;
    }

    public string TakeUntil(params ReadOnlySpan<char> ends)
    {
        int length = Rest.IndexOfAny(ends);
        if (length < 0)
        {
            throw new UtilityException($"missing terminating {ends[0]}");
        }

        string text = source.Substring(Position, length);
        Position += length + 1;
        return text;
    }

    public int TakeCharacter()
    {
        if (AtEnd)
        {
            throw new UtilityException(source.EndsWith('\\') ? @"\ at end of pattern" : "missing closing parenthesis");
        }

        if (!Rune.TryGetRuneAt(source, Position, out Rune rune))
        {
            throw new UtilityException("UTF-8 error in the pattern");
        }

        Position += rune.Utf16SequenceLength;
        return rune.Value;
    }

    /// <summary>Such as <c>*</c> or <c>{2,5}</c>. A brace that starts none is a plain character.</summary>
    public string? TakeQuantifier()
    {
        const int MostRepeats = 65535;
        if (Sees("*") || Sees("+") || Sees("?"))
        {
            return source[Position++].ToString();
        }

        int close = Sees("{") ? Rest.IndexOf('}') : -1;
        string[] bounds = close < 0 ? [] : Rest[1..close].ToString().Split(',');
        if (bounds is not ([not ""] or [not "", _]) || !Array.TrueForAll(bounds, bound => bound.All(char.IsAsciiDigit)))
        {
            return null;
        }

        if (Array.Exists(bounds, bound => bound != "" && !(Numbers.TryParse(bound, out long count) && count <= MostRepeats)))
        {
            throw new UtilityException("number too big in {} quantifier");
        }

        return TakeUntil('}') + "}";
    }

    /// <summary>After a backslash: the name or number in <c>\1</c>, <c>\g{-1}</c>, <c>\k&lt;name&gt;</c> and the like.</summary>
    public string? TakeBackReference(int groupsSoFar)
    {
        if (Take("k<") || Take("k{") || Take("k'") || Take("g{"))
        {
            return TakeUntil('>', '}', '\'');
        }

        int start = Position;
        if (Rest is ['g', '-' or (>= '0' and <= '9'), ..])
        {
            Position += 2;
            Position += Numbers.CountDigits(Rest);
            return source[(start + 1)..Position];
        }

        int end = start;
        if (!Sees("0") && Numbers.Take(source, ref end) is long number && (number < 10 || number <= groupsSoFar))
        {
            Position = end;
            return source[start..end];
        }

        return null;
    }

    /// <summary>After a backslash: <c>d</c>, <c>p{Lu}</c> and their kin.</summary>
    public CodePointSet? TakeClassEscape()
    {
        if (AtEnd)
        {
            return null;
        }

        char letter = source[Position];
        CodePointSet? set = Class(char.ToLowerInvariant(letter));
        if (set is null && letter is not ('p' or 'P'))
        {
            return null;
        }

        Position++;
        bool negated = char.IsUpper(letter);
        if (set is null)
        {
            string name = Take("{") ? TakeUntil('}') : char.ConvertFromUtf32(TakeCharacter());
            negated ^= name.StartsWith('^');
            set = CodePointSet.Property(name.TrimStart('^'))
                ?? throw new UtilityException($@"unknown or unsupported property after \{letter}: {ByteString.FromUnicode(name)}");
        }

        return negated ? set.Complement() : set;
    }

    public CodePointSet? Class(char letter) => letter switch
    {
        'd' => Named(CharacterClass.Digit),
        's' => Named(CharacterClass.Space),
        'w' => CodePointSet.Where(unicodeClasses ? char.MaxValue : 0x7F, CharacterClasses.IsWord),
        'h' => CodePointSet.Of(
            '\t', '\t', ' ', ' ', 0xA0, 0xA0, 0x1680, 0x1680, 0x2000, 0x200A, 0x202F, 0x202F, 0x205F, 0x205F, 0x3000, 0x3000),
        'v' => CodePointSet.Of('\n', '\r', 0x85, 0x85, 0x2028, 0x2029),
        _ => null,
    };

    /// <summary>After a backslash: an escape that spells one character.</summary>
    public int TakeEscapedCharacter()
    {
        if (Take("x{"))
        {
            return CodePoint(TakeUntil('}'), 16);
        }

        if (Take("o{"))
        {
            return CodePoint(TakeUntil('}'), 8);
        }

        int start = Position;
        int letter = TakeCharacter();
        switch (letter)
        {
            case 'x':
                return TakeDigits(16, 2);
            case >= '0' and <= '7':
                Position = start;
                return TakeDigits(8, 3);
            case 'e':
                return '\e';
            case 'c':
                return ByteOrder.ToUpper((byte)TakeCharacter()) ^ 0x40;
            case < 0x80 when char.IsAsciiLetter((char)letter):
                return Escapes.Control((char)letter) ?? throw new UtilityException(@"unrecognized character follows \");
            default:
                return letter;
        }
    }

    /// <summary>All that follows an opening bracket.</summary>
    public CodePointSet TakeBracket(out bool negated)
    {
        if (Sees(":") && Rest.IndexOf(']') is > 1 and int close && Rest[close - 1] == ':')
        {
            throw new UtilityException("POSIX named classes are supported only within a class");
        }

        negated = Take("^");
        var set = new CodePointSet();
        do
        {
            if (TakeMember(set) is not int first)
            {
                continue;
            }

            int last = first;
            if (SkipQuoteMarks().Sees("-") && !Sees("-]"))
            {
                Position++;
                last = TakeMember(set) ?? throw new UtilityException("invalid range in character class");
            }

            if (last < first)
            {
                throw new UtilityException("range out of order in character class");
            }

            set.Add(first, last);
        }
        while (!SkipQuoteMarks().Take("]"));
        return set;
    }

    private CodePointSet Named(CharacterClass kind) => CodePointSet.Where(unicodeClasses ? char.MaxValue : 0x7F, c => kind.Contains(c));

    /// <summary>Returns a single character, or else adds a class to the set.</summary>
    private int? TakeMember(CodePointSet set)
    {
        if (SkipQuoteMarks().AtEnd)
        {
            throw new UtilityException("missing terminating ] for character class");
        }

        if (Sees("[:") && Rest.IndexOf(']') is > 2 and int close && Rest[close - 1] == ':')
        {
            string name = TakeUntil(']')[2..^1];
            CodePointSet named = name.TrimStart('^') switch
            {
                "word" => Class('w')!,
                "ascii" => CodePointSet.Of(0, 0x7F),
                var other => Named(CharacterClasses.Find(other) ?? throw new UtilityException("unknown POSIX class name")),
            };
            set.Add(name.StartsWith('^') ? named.Complement() : named);
            return null;
        }

        if (!Take(@"\"))
        {
            return TakeCharacter();
        }

        if (TakeClassEscape() is not { } escaped)
        {
            return TakeEscapedCharacter();
        }

        set.Add(escaped);
        return null;
    }

    private int TakeDigits(int radix, int most)
    {
        int at = Position;
        char? value = Escapes.TakeDigits(source, ref at, radix, most);
        Position = at;
        return value ?? 0;
    }

    private int CodePoint(string digits, int radix)
    {
        bool wellFormed =
            digits.Length is > 0 and < 8 && digits.All(digit => radix == 16 ? char.IsAsciiHexDigit(digit) : digit is >= '0' and <= '7');
        int value = wellFormed ? Convert.ToInt32(digits, radix) : -1;
        if (!Rune.IsValid(value) || (!Utf8 && value > byte.MaxValue))
        {
            throw new UtilityException(@"character code point value in \x{} or \o{} is too large");
        }

        return value;
    }
}
