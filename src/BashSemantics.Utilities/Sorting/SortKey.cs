namespace BashSemantics.Utilities.Sorting;

/// <summary>One <c>-k</c>: a part of the line, and how to compare it.</summary>
internal sealed class SortKey
{
    public const string Letters = "bdfghiMnRrV";

    /// <summary>How many bytes of a text key one digest holds.</summary>
    public const int DigestBytes = 7;

    private readonly long firstField, firstOffset, lastField = long.MaxValue, lastOffset;
    private readonly int separator;
    private readonly bool blanksAtStart, blanksAtEnd, reverse, foldCase, dictionary, printableOnly;
    private readonly char kind;
    private readonly Locale? collation;
    private readonly int seed = Random.Shared.Next();
    private readonly ByteBuffer leftCopy = new(), rightCopy = new();

    public SortKey(string text, string globalLetters, int separator, Locale? collation)
    {
        this.separator = separator;
        this.collation = collation;
        int at = 0;
        (firstField, firstOffset, string atStart) = TakePosition(text, ref at, leastOffset: 1);
        string atEnd = "";
        if (at < text.Length && text[at] == ',')
        {
            at++;
            (lastField, lastOffset, atEnd) = TakePosition(text, ref at, leastOffset: 0);
        }

        if (at < text.Length)
        {
            throw new UtilityException($"stray character in field spec: invalid field specification '{text}'");
        }

        (atStart, atEnd) = atStart + atEnd == "" ? (globalLetters, globalLetters) : (atStart, atEnd);
        string letters = atStart + atEnd;
        blanksAtStart = atStart.Contains('b');
        blanksAtEnd = atEnd.Contains('b');
        reverse = letters.Contains('r');
        foldCase = letters.Contains('f');
        dictionary = letters.Contains('d');
        printableOnly = letters.Contains('i');
        foreach (char letter in "ghMnRV")
        {
            if (letters.Contains(letter))
            {
                if (kind != 0)
                {
                    throw new UtilityException($"options '-{kind}{letter}' are incompatible");
                }

                kind = letter;
            }
        }
    }

    public bool IsText => kind == 0;

    public bool HasDigest => kind is 'n' or 'g' || (IsText && collation is null);

    public int Compare(ReadOnlySpan<byte> leftLine, ReadOnlySpan<byte> rightLine)
    {
        ReadOnlySpan<byte> left = Extract(leftLine, leftCopy);
        ReadOnlySpan<byte> right = Extract(rightLine, rightCopy);
        int order = kind switch
        {
            'n' => DecimalText.Read(left).CompareTo(DecimalText.Read(right)),
            'h' => DecimalText.Read(left).CompareWithUnit(DecimalText.Read(right)),
            'g' => GeneralNumber.Compare(left, right),
            'M' => Month(left) - Month(right),
            'V' => VersionOrder.Compare(left, right),
            'R' when Shuffle(left).CompareTo(Shuffle(right)) is not 0 and int shuffled => shuffled,
            _ => collation?.Compare(left, right) ?? left.SequenceCompareTo(right),
        };
        return reverse ? -order : order;
    }

    /// <summary>
    /// A number that orders lines as the key does, given that the first <paramref name="offset"/> bytes of their keys agree. Lines
    /// with equal digests have equal keys if the digests are <paramref name="exact"/>.
    /// </summary>
    public ulong Digest(ReadOnlySpan<byte> line, int offset, out bool exact)
    {
        ReadOnlySpan<byte> key = Extract(line, leftCopy)[offset..];
        ulong digest = 0;
        if (IsText)
        {
            for (int i = 0; i < DigestBytes; i++)
            {
                digest = (digest | (i < key.Length ? key[i] : 0UL)) << 8;
            }

            exact = key.Length <= DigestBytes;
            digest |= (uint)Math.Min(key.Length, DigestBytes + 1);
        }
        else
        {
            digest = kind == 'g' ? GeneralNumber.Digest(key, out exact) : DecimalText.Read(key).Digest(out exact);
        }

        return reverse ? ~digest : digest;
    }

    private static (long Field, long Offset, string Letters) TakePosition(string text, ref int at, int leastOffset)
    {
        long? field = Numbers.Take(text, ref at);
        long? offset = leastOffset;
        if (at < text.Length && text[at] == '.')
        {
            at++;
            offset = Numbers.Take(text, ref at);
        }

        int start = at;
        while (at < text.Length && Letters.Contains(text[at]))
        {
            at++;
        }

        if (field is null or 0 || offset is null || offset < leastOffset)
        {
            throw new UtilityException($"invalid field specification '{text}'");
        }

        return (field.Value, Math.Min(offset.Value, int.MaxValue), text[start..at]);
    }

    private static int Month(ReadOnlySpan<byte> key)
    {
        key = key[ByteOrder.SkipBlanks(key, 0)..];
        int month = key.Length < 3 ? 0 : 12;
        while (month > 0 && !Ascii.EqualsIgnoreCase(key[..3], "JanFebMarAprMayJunJulAugSepOctNovDec"u8.Slice(3 * (month - 1), 3)))
        {
            month--;
        }

        return month;
    }

    private int Shuffle(ReadOnlySpan<byte> key)
    {
        var hash = default(HashCode);
        hash.Add(seed);
        hash.AddBytes(key);
        return hash.ToHashCode();
    }

    private ReadOnlySpan<byte> Extract(ReadOnlySpan<byte> line, ByteBuffer copy)
    {
        int field = SkipFields(line, 0, firstField - 1);
        int start = Advance(line, field, blanksAtStart, firstOffset - 1);
        int end = line.Length;
        if (lastField != long.MaxValue)
        {
            field = lastField >= firstField ? SkipFields(line, field, lastField - firstField) : SkipFields(line, 0, lastField - 1);
            end = lastOffset == 0 ? EndOfField(line, field) : Advance(line, field, blanksAtEnd, lastOffset);
        }

        ReadOnlySpan<byte> key = line[start..Math.Max(start, end)];
        return foldCase || dictionary || printableOnly ? Filter(key, copy) : key;
    }

    private Span<byte> Filter(ReadOnlySpan<byte> key, ByteBuffer copy)
    {
        copy.Length = 0;
        foreach (byte c in key)
        {
            if (dictionary ? char.IsAsciiLetterOrDigit((char)c) || ByteOrder.IsBlank(c) : !printableOnly || c is >= 0x20 and < 0x7F)
            {
                copy.Append(foldCase ? ByteOrder.ToUpper(c) : c);
            }
        }

        return copy.Span;
    }

    private static int Advance(ReadOnlySpan<byte> line, int position, bool skipBlanks, long count) =>
        (int)Math.Min(line.Length, (skipBlanks ? ByteOrder.SkipBlanks(line, position) : position) + count);

    private int SkipFields(ReadOnlySpan<byte> line, int position, long count)
    {
        for (; count > 0 && position < line.Length; count--)
        {
            position = Math.Min(line.Length, EndOfField(line, position) + (separator < 0 ? 0 : 1));
        }

        return position;
    }

    private int EndOfField(ReadOnlySpan<byte> line, int position)
    {
        if (separator < 0)
        {
            return ByteOrder.EndOfField(line, position);
        }

        return line[position..].IndexOf((byte)separator) is >= 0 and int length ? position + length : line.Length;
    }
}
