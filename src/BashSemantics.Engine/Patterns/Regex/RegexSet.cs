using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Patterns;

/// <summary>The characters that a bracket expression, a dot or a letter of either case stands for.</summary>
internal sealed class RegexSet(RegexFlags flags)
{
    /// <summary>The members that take one byte. Longer ones are worked out on demand, which keeps compiling cheap.</summary>
    public readonly bool[] Bytes = new bool[256];

    private readonly int firstWide = (flags & RegexFlags.Bytes) != 0 ? 0x100 : 0x80;
    private List<int>? wideRanges;
    private int classes;
    private bool negated;

    public bool MayHoldWide => firstWide == 0x80 && (negated || classes != 0 || wideRanges is not null);

    public RegexSet Add(int first, int last)
    {
        if (first < firstWide)
        {
            Bytes.AsSpan(first, Math.Min(last + 1, firstWide) - first).Fill(true);
        }

        if (last >= firstWide)
        {
            (wideRanges ??= []).Add(first);
            wideRanges.Add(last);
        }

        return this;
    }

    public RegexSet Add(CharacterClass kind)
    {
        bool anyCase = (flags & RegexFlags.IgnoreCase) != 0 && kind is CharacterClass.Upper or CharacterClass.Lower;
        if (anyCase)
        {
            kind = CharacterClass.Alpha;
        }

        classes |= kind is CharacterClass.Digit or CharacterClass.Xdigit ? 0 : 1 << (int)kind;
        for (int c = 0; c < 0x80; c++)
        {
            Bytes[c] |= kind.Contains(c);
        }

        return this;
    }

    /// <summary>Called once, after the last member is added.</summary>
    public RegexSet Finish(bool negate)
    {
        if ((flags & RegexFlags.IgnoreCase) != 0)
        {
            for (int lower = 'a', upper = 'A'; lower <= 'z'; lower++, upper++)
            {
                Bytes[lower] = Bytes[upper] = Bytes[lower] || Bytes[upper];
            }
        }

        negated = negate;
        for (int c = 0; negate && c < firstWide; c++)
        {
            Bytes[c] = !Bytes[c];
        }

        Bytes['\n'] &= (flags & RegexFlags.Lines) == 0 && !(negate && (flags & RegexFlags.Multiline) != 0);
        return this;
    }

    public bool Contains(int character)
    {
        if (character < firstWide)
        {
            return Bytes[character];
        }

        // Not even a dot matches a byte that is not valid UTF-8: `printf '\xff' | grep -c .` prints 0.
        if (ByteString.IsInvalidByte(character))
        {
            return false;
        }

        bool ignoreCase = (flags & RegexFlags.IgnoreCase) != 0;
        bool isListed = Lists(character)
            || (ignoreCase && (Lists(CharacterClasses.Fold(character)) || Lists(CharacterClasses.ToUpper(character))));
        return isListed != negated;
    }

    private bool Lists(int character)
    {
        for (int i = 0; i < wideRanges?.Count; i += 2)
        {
            if (character >= wideRanges[i] && character <= wideRanges[i + 1])
            {
                return true;
            }
        }

        for (int kind = 0; classes >> kind != 0; kind++)
        {
            if (((classes >> kind) & 1) != 0 && ((CharacterClass)kind).Contains(character))
            {
                return true;
            }
        }

        return false;
    }
}
