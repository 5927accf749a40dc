using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Patterns;

/// <summary>Reads basic and extended expressions. They differ mostly in whether <c>( ) { } | + ?</c> need a backslash.</summary>
internal sealed class RegexParser
{
    private const int LargestCount = 0x7FFF;
    private const string NothingToRepeat = "Invalid preceding regular expression";
    private const string UnmatchedBracket = "Unmatched [, [^, [:, [., or [=";

    private readonly string text;
    private readonly RegexFlags flags;
    private readonly int groupsBefore;
    private readonly bool extended;
    private int position, groups, closedGroups, depth;

    private RegexParser(string text, RegexFlags flags, int groupsBefore)
    {
        (this.text, this.flags, this.groupsBefore) = (text, flags, groupsBefore);
        extended = Has(RegexFlags.Extended);
    }

    private bool AtEnd => position == text.Length;

    public static RegexNode Parse(ReadOnlySpan<string> patterns, RegexFlags flags, out int groupCount)
    {
        groupCount = 0;
        var choices = new RegexNode[patterns.Length];
        for (int i = 0; i < patterns.Length; i++)
        {
            var parser = new RegexParser(patterns[i], flags, groupCount);
            choices[i] = parser.ParseChoice();
            groupCount += parser.groups;
        }

        RegexNode tree = choices.Length switch
        {
            0 => RegexNode.Of(new RegexSet(flags)),
            1 => choices[0],
            _ => groupCount == 0 ? RegexPrefixes.Share(choices) : new RegexNode(RegexNodeKind.Choice, 0, choices),
        };
        if ((flags & RegexFlags.WholeSubject) != 0)
        {
            return Between(Anchor(flags, start: true), tree, Anchor(flags, start: false));
        }

        return (flags & RegexFlags.WholeWords) != 0 ? Between(RegexAssertion.NotAfterWord, tree, RegexAssertion.NotBeforeWord) : tree;
    }

    private static RegexNode Between(RegexAssertion before, RegexNode node, RegexAssertion after) =>
        new(RegexNodeKind.Sequence, 0, RegexNode.Of(before), node, RegexNode.Of(after));

    private static RegexAssertion Anchor(RegexFlags flags, bool start)
    {
        if ((flags & (RegexFlags.Multiline | RegexFlags.Lines)) != 0)
        {
            return start ? RegexAssertion.LineStart : RegexAssertion.LineEnd;
        }

        return start ? RegexAssertion.TextStart : RegexAssertion.TextEnd;
    }

    private bool Has(RegexFlags flag) => (flags & flag) != 0;

    private bool At(char c, int ahead = 0) => position + ahead < text.Length && text[position + ahead] == c;

    private bool Take(char c)
    {
        bool found = At(c);
        if (found)
        {
            position++;
        }

        return found;
    }

    private bool AtOperator(char c) => !Has(RegexFlags.Literal) && (extended ? At(c) : At('\\') && At(c, 1));

    private bool TakeOperator(char c)
    {
        bool found = AtOperator(c);
        if (found)
        {
            position += extended ? 1 : 2;
        }

        return found;
    }

    private int TakeCharacter()
    {
        int width = 1;
        int character = Has(RegexFlags.Bytes) ? text[position] & 0xFF : ByteString.Decode(text.AsSpan(position), out width);
        position += width;
        return character;
    }

    private RegexNode ParseChoice()
    {
        LimitException.ProbeStack();
        int closedBefore = closedGroups;
        RegexNode first = ParseSequence();
        if (!AtOperator('|'))
        {
            return first;
        }

        List<RegexNode> choices = [first];
        while (TakeOperator('|'))
        {
            // `(a)|\1` is an error: a branch cannot refer to its sibling's groups.
            int closedSoFar = closedGroups;
            closedGroups = closedBefore;
            choices.Add(ParseSequence());
            closedGroups |= closedSoFar;
        }

        // glibc tries an empty first branch after the second: `[[ a =~ (|a)(a*) ]]` puts the a in group 1.
        if (first is { Kind: RegexNodeKind.Sequence, Children.Length: 0 })
        {
            (choices[0], choices[1]) = (choices[1], choices[0]);
        }

        return new RegexNode(RegexNodeKind.Choice, 0, choices.ToArray());
    }

    private RegexNode ParseSequence()
    {
        List<RegexNode> items = [];
        while (!AtEnd && !AtOperator('|') && !(depth > 0 && AtOperator(')')))
        {
            if (Has(RegexFlags.Literal))
            {
                items.Add(Character(TakeCharacter()));
                continue;
            }

            RegexNode atom = ParseAtom(first: items.Count == 0);
            bool repeatable = atom.Kind != RegexNodeKind.Assertion || (extended && Has(RegexFlags.Lenient) && !Has(RegexFlags.Awk));
            items.Add(repeatable ? ParseRepeats(atom) : atom);
        }

        return items.Count == 1 ? items[0] : new RegexNode(RegexNodeKind.Sequence, 0, items.ToArray());
    }

    private RegexNode ParseAtom(bool first)
    {
        if (TakeOperator('('))
        {
            return ParseGroup();
        }

        if (AtOperator(')') && (!extended || Has(RegexFlags.BalancedParentheses)))
        {
            throw new PatternException(@"Unmatched ) or \)");
        }

        if (AtOperator('{') || (extended && text[position] is '*' or '+' or '?'))
        {
            if (!Has(RegexFlags.Lenient))
            {
                throw new PatternException(NothingToRepeat);
            }

            int start = position;
            if (extended && !Has(RegexFlags.Awk) && TryParseCounts(out _, out _))
            {
                position = start;
                return new RegexNode(RegexNodeKind.Sequence, 0);
            }
        }

        int c = TakeCharacter();
        return c switch
        {
            '.' => RegexNode.Of(new RegexSet(flags).Finish(negate: true)),
            '[' => RegexNode.Of(ParseBracket()),
            '^' when extended || first => RegexNode.Of(Anchor(flags, start: true)),
            '$' when extended || AtEnd || AtOperator('|') || AtOperator(')') => RegexNode.Of(Anchor(flags, start: false)),
            '\\' => ParseEscape(),
            _ => Character(c),
        };
    }

    private RegexNode ParseGroup()
    {
        int number = ++groups;
        depth++;
        RegexNode body = ParseChoice();
        depth--;
        if (!TakeOperator(')'))
        {
            throw new PatternException(@"Unmatched ( or \(");
        }

        closedGroups |= number <= 9 ? 1 << number : 0;
        return new RegexNode(RegexNodeKind.Group, groupsBefore + number, body);
    }

    private RegexNode ParseEscape()
    {
        int c = AtEnd ? throw new PatternException("Trailing backslash") : TakeCharacter();
        RegexFlags setFlags = flags & ~RegexFlags.Multiline;
        return c switch
        {
            >= '1' and <= '9' => (closedGroups & (1 << (c - '0'))) != 0
                ? new RegexNode(RegexNodeKind.BackReference, groupsBefore + c - '0')
                : throw new PatternException("Invalid back reference"),
            'w' or 'W' => RegexNode.Of(new RegexSet(setFlags).Add(CharacterClass.Alnum).Add('_', '_').Finish(c == 'W')),
            's' or 'S' => RegexNode.Of(new RegexSet(setFlags).Add(CharacterClass.Space).Finish(c == 'S')),
            'b' => RegexNode.Of(RegexAssertion.WordEdge),
            'B' => RegexNode.Of(RegexAssertion.NotWordEdge),
            '<' => RegexNode.Of(RegexAssertion.WordStart),
            '>' => RegexNode.Of(RegexAssertion.WordEnd),
            '`' or '\'' => RegexNode.Of(Anchor(setFlags, start: c == '`')),
            _ => Character(c),
        };
    }

    private RegexNode Character(int c)
    {
        if (!Has(RegexFlags.IgnoreCase) || (c >= 0x80 && Has(RegexFlags.Bytes))
            || CharacterClasses.ToUpper(c) == CharacterClasses.ToLower(c))
        {
            return new RegexNode(RegexNodeKind.Character, c);
        }

        int folded = CharacterClasses.Fold(c);
        RegexSet cases = new RegexSet(flags).Add(c, c).Add(folded, folded).Finish(negate: false);
        return new RegexNode(RegexNodeKind.Character, folded) { Set = cases };
    }

    private RegexNode ParseRepeats(RegexNode node)
    {
        while (TryParseCounts(out int minimum, out int maximum))
        {
            node = new RegexNode(RegexNodeKind.Repeat, minimum, node) { Maximum = maximum };
            if (!extended && !Has(RegexFlags.Lenient) && (At('*') || AtOperator('{')))
            {
                throw new PatternException(NothingToRepeat);
            }
        }

        return node;
    }

    private bool TryParseCounts(out int minimum, out int maximum)
    {
        minimum = AtOperator('+') ? 1 : 0;
        maximum = AtOperator('?') ? 1 : RegexNode.Unbounded;
        if (Take('*') || TakeOperator('+') || TakeOperator('?'))
        {
            return true;
        }

        int start = position;
        if (!TakeOperator('{'))
        {
            return false;
        }

        int? low = TakeNumber();
        bool ranged = Take(',');
        minimum = low ?? 0;
        maximum = (ranged ? TakeNumber() : low) ?? RegexNode.Unbounded;
        bool closed = TakeOperator('}');
        if (!closed && extended && Has(RegexFlags.Lenient))
        {
            position = start;
            return false;
        }

        if (!closed || (low is null && !ranged) || (maximum != RegexNode.Unbounded && maximum < minimum))
        {
            bool closedLater = closed || text.AsSpan(position).IndexOf(extended ? "}" : @"\}") >= 0;
            throw new PatternException(closedLater ? @"Invalid content of \{\}" : @"Unmatched \{");
        }

        if (Math.Max(minimum, maximum) > LargestCount)
        {
            throw new PatternException(RegexCompiler.TooBig);
        }

        return true;
    }

    private int? TakeNumber()
    {
        int? number = null;
        while (!AtEnd && char.IsAsciiDigit(text[position]))
        {
            number = Math.Min(((number ?? 0) * 10) + text[position++] - '0', LargestCount + 1);
        }

        return number;
    }

    private RegexSet ParseBracket()
    {
        var set = new RegexSet(flags);
        bool negate = Take('^');
        if (AtEnd)
        {
            throw new PatternException("Invalid regular expression");
        }

        // grep takes `[:space:]` for the slip that it nearly always is.
        if (Has(RegexFlags.Lines) && text.IndexOf(']', position) is > 0 and int close && text.AsSpan(position..close) is [':', _, .., ':'])
        {
            throw new PatternException("character class syntax is [[:space:]], not [:space:]");
        }

        do
        {
            int? first = ParseBracketElement(set), last = first;
            if (AtRangeDash())
            {
                position++;
                last = ParseBracketElement(set);
                if (!(first <= last) || AtRangeDash())
                {
                    throw new PatternException("Invalid range end");
                }
            }

            if (first is not null)
            {
                set.Add(first.Value, last!.Value);
            }
        }
        while (!Take(']'));
        return set.Finish(negate);
    }

    private bool AtRangeDash() => At('-') && !At(']', 1);

    /// <summary>Returns a character that may be part of a range, or adds a class to the set and returns null.</summary>
    private int? ParseBracketElement(RegexSet set)
    {
        if (!At('[') || !(At(':', 1) || At('.', 1) || At('=', 1)))
        {
            if (Has(RegexFlags.Awk) && At('\\'))
            {
                position++;
            }

            return AtEnd ? throw new PatternException(UnmatchedBracket) : TakeCharacter();
        }

        char kind = text[position + 1];
        position += 2;
        int end = text.IndexOf(kind + "]", position, StringComparison.Ordinal);
        if (end < 0)
        {
            throw new PatternException(UnmatchedBracket);
        }

        if (kind == ':')
        {
            set.Add(CharacterClasses.Find(text.AsSpan(position..end)) ?? throw new PatternException("Invalid character class name"));
            position = end + 2;
            return null;
        }

        int character = TakeCharacter();
        if (position != end)
        {
            throw new PatternException("Invalid collation character");
        }

        position = end + 2;
        set.Add(character, character);
        return kind == '.' ? character : null;
    }
}
