using System.Runtime.CompilerServices;

namespace BashSemantics.Utilities.Filters;

/// <summary><c>tr</c>: translates, deletes and squeezes bytes.</summary>
internal sealed class Tr() : Utility("+c|C|complement d|delete s|squeeze-repeats t|truncate-set1")
{
    /// <summary>The longest that <c>[c*n]</c> can usefully be.</summary>
    private const int LongestRepeat = 1 << 20;

    private readonly byte[] map = new byte[256];
    private readonly bool[] deleted = new bool[256], squeezed = new bool[256];
    private bool hasClass;

    protected override void Run()
    {
        bool deletes = Options.Has("d");
        bool squeezes = Options.Has("s");
        int least = deletes == squeezes ? 2 : 1;
        int most = deletes && !squeezes ? 1 : 2;
        RequireOperands(least, most);
        bool translates = !deletes && Operands.Count == 2;
        List<int> caseClasses = [];
        string from = Expand(Operands[0], null, caseClasses);
        if (Options.Has("c"))
        {
            from = string.Concat(Enumerable.Range(0, 256).Select(c => (char)c).Except(from));
        }

        string last = from;
        if (Operands.Count == 2)
        {
            last = Expand(Operands[1], translates ? from.Length : null, caseClasses);
        }

        for (int c = 0; c < map.Length; c++)
        {
            map[c] = (byte)c;
            deleted[c] = deletes && from.Contains((char)c);
            squeezed[c] = squeezes && last.Contains((char)c);
        }

        if (translates)
        {
            MapSets(from, last);
        }

        using Input input = RequireInput("-");
        int previous = -1;
        while (input.TryReadBlock(out Span<byte> block))
        {
            Out.Write(deletes || squeezes ? block[..Apply(block, ref previous)] : Translate(block));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Apply(Span<byte> block, ref int previous)
    {
        int length = 0;
        int last = previous;
        foreach (byte value in block)
        {
            byte mapped = map[value];
            if (!deleted[value] && !(squeezed[mapped] && mapped == last))
            {
                last = block[length++] = mapped;
            }
        }

        previous = last;
        return length;
    }

    /// <param name="text">The set as written.</param>
    /// <param name="sourceLength">For the set to translate into, the length of the other.</param>
    /// <param name="caseClasses">Where the first set has a class of one case, which the second may have only there.</param>
    private string Expand(string text, int? sourceLength, List<int> caseClasses)
    {
        var set = new StringBuilder();
        (int At, char Value)? filler = null;
        for (int position = 0; position < text.Length;)
        {
            if (TakeNamed(text, ref position, ':') is { } name)
            {
                CharacterClass kind = CharacterClasses.Find(name) ?? throw new UtilityException($"invalid character class {Quote(name)}");
                CheckClass(kind, set.Length, sourceLength is not null, caseClasses);
                for (char c = '\0'; c < 0x80; c++)
                {
                    if (kind.Contains(c))
                    {
                        set.Append(c);
                    }
                }
            }
            else if (TakeNamed(text, ref position, '=') is { } equivalent)
            {
                if (equivalent.Length != 1)
                {
                    throw new UtilityException($"{equivalent}: equivalence class operand must be a single character");
                }

                set.Append(equivalent);
            }
            else if (TakeRepeat(text, ref position) is (char value, int count))
            {
                if (count <= 0)
                {
                    if (sourceLength is null || filler is not null)
                    {
                        throw new UtilityException("the [c*] repeat construct may appear only once, in the set to translate into");
                    }

                    filler = (set.Length, value);
                }

                set.Append(value, count);
            }
            else
            {
                AppendRange(set, text, ref position);
            }
        }

        return (filler is (int at, char fill) ? set.Insert(at, new string(fill, Math.Max(0, sourceLength!.Value - set.Length))) : set)
            .ToString();
    }

    private void CheckClass(CharacterClass kind, int offset, bool isTarget, List<int> caseClasses)
    {
        hasClass |= !isTarget;
        if (kind is not (CharacterClass.Upper or CharacterClass.Lower))
        {
            if (isTarget)
            {
                throw new UtilityException(
                    "when translating, the only character classes that may appear in\nstring2 are 'upper' and 'lower'");
            }
        }
        else if (!isTarget)
        {
            caseClasses.Add(offset);
        }
        else if (!caseClasses.Contains(offset) && !Options.Has("c"))
        {
            throw new UtilityException("misaligned [:upper:] and/or [:lower:] construct");
        }
    }

    private static void AppendRange(StringBuilder set, string text, ref int position)
    {
        char first = TakeCharacter(text, ref position);
        char last = first;
        if (position + 1 < text.Length && text[position] == '-')
        {
            position++;
            last = TakeCharacter(text, ref position);
        }

        if (first > last)
        {
            throw new UtilityException($"range-endpoints of '{first}-{last}' are in reverse collating sequence order");
        }

        for (char c = first; c <= last; c++)
        {
            set.Append(c);
        }
    }

    private static char TakeCharacter(string text, ref int position)
    {
        char c = text[position++];
        if (c != '\\' || position == text.Length)
        {
            return c;
        }

        // There is no \xHH here.
        return text[position] != 'x' && Escapes.Take(text, ref position) is char escaped ? escaped : text[position++];
    }

    private static string? TakeNamed(string text, ref int position, char mark)
    {
        int start = position + 2;
        int end = text.AsSpan(position).StartsWith(['[', mark]) ? text.IndexOf(mark + "]", start, StringComparison.Ordinal) : -1;
        if (end >= 0)
        {
            position = end + 2;
        }

        return end < 0 ? null : text[start..end];
    }

    private (char Value, int Count)? TakeRepeat(string text, ref int position)
    {
        int at = position + 1;
        if (text[position] != '[' || at == text.Length)
        {
            return null;
        }

        char value = TakeCharacter(text, ref at);
        int end = text.IndexOf(']', at);
        if (end < 0 || text[at] != '*')
        {
            return null;
        }

        string digits = text[(at + 1)..end];
        int radix = digits.StartsWith('0') ? 8 : 10;
        int count = 0;
        foreach (char digit in digits)
        {
            if ((uint)(digit - '0') >= radix)
            {
                throw new UtilityException($"invalid repeat count {Quote(digits)} in [c*n] construct");
            }

            count = Math.Min(LongestRepeat, (count * radix) + digit - '0');
        }

        position = end + 1;
        return (value, count);
    }

    private void MapSets(string from, string to)
    {
        bool truncates = Options.Has("t");
        if (Options.Has("c") && hasClass
            && (to.Distinct().Count() > 1 || to.Length > from.Length || (truncates && to.Length < from.Length)))
        {
            throw new UtilityException(
                "when translating with complemented character classes,\nstring2 must map all characters in the domain to one");
        }

        if (to == "" && from != "" && !truncates)
        {
            throw new UtilityException("when not truncating set1, string2 must be non-empty");
        }

        for (int i = 0; i < from.Length && (i < to.Length || !truncates); i++)
        {
            map[from[i]] = (byte)to[Math.Min(i, to.Length - 1)];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Span<byte> Translate(Span<byte> block)
    {
        ReadOnlySpan<byte> table = map.AsSpan(0, 256);
        foreach (ref byte value in block)
        {
            value = table[value];
        }

        return block;
    }
}
