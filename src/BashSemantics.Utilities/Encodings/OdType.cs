namespace BashSemantics.Utilities.Encodings;

/// <summary>One of the ways in which <c>od</c> shows bytes.</summary>
/// <param name="Kind">Its letter in <c>-t</c>.</param>
internal sealed record OdType(char Kind, int Size, bool ShowsText = false)
{
    private static readonly string[] ControlNames =
        "nul soh stx etx eot enq ack bel bs ht nl vt ff cr so si dle dc1 dc2 dc3 dc4 nak syn etb can em sub esc fs gs rs us sp".Split(' ');

    /// <summary>The text of each single byte, once it has been needed.</summary>
    private readonly string?[] known = new string[256];

    public int Digits { get; } = Kind switch
    {
        'x' => 2 * Size,
        'o' => ((8 * Size) + 2) / 3,
        'u' => Size switch { 1 => 3, 2 => 5, 4 => 10, _ => 20 },
        'd' => Size switch { 1 => 4, 2 => 6, 4 => 11, _ => 20 },
        'f' => Size == 4 ? 15 : 24,
        _ => 3,
    };

    /// <summary>Reads the value of a <c>-t</c>, such as <c>x1zd2</c>.</summary>
    public static IEnumerable<OdType> Parse(Utility od, string text)
    {
        for (int at = 0; at < text.Length;)
        {
            char kind = text[at++];
            if (!"acdfoux".Contains(kind))
            {
                throw new UtilityException($"invalid character '{kind}' in type string {od.Quote(text)}");
            }

            long size = kind is 'a' or 'c' ? 1 : TakeSize(kind, text, ref at);
            if (size is not (1 or 2 or 4 or 8) || (kind == 'f' && size < 4))
            {
                throw new UtilityException($"invalid or unsupported type string {od.Quote(text)}");
            }

            bool showsText = at < text.Length && text[at] == 'z';
            if (showsText)
            {
                at++;
            }

            yield return new OdType(kind, (int)size, showsText);
        }
    }

    public string Show(ulong value) => Size == 1 ? known[value] ??= Format(value) : Format(value);

    private static long TakeSize(char kind, string text, ref int at)
    {
        int named = at < text.Length ? (kind == 'f' ? "  FDL" : "CSIL").IndexOf(text[at]) : -1;
        if (named >= 0)
        {
            at++;
            return 1 << named;
        }

        return Numbers.Take(text, ref at) ?? (kind == 'f' ? 8 : 4);
    }

    /// <summary>With the fewest digits that read back as the same number.</summary>
    private static string Shortest(double value, int precision, Predicate<double> readsBack)
    {
        string text = NumberFormat.Float(value, new FormatSpec('g', Precision: precision));
        return !double.IsFinite(value) || readsBack(double.Parse(text, CultureInfo.InvariantCulture))
            ? text
            : Shortest(value, precision + 1, readsBack);
    }

    private string Format(ulong value) => Kind switch
    {
        'x' => value.ToString("x", null).PadLeft(Digits, '0'),
        'o' => Convert.ToString((long)value, 8).PadLeft(Digits, '0'),
        'u' => value.ToString(CultureInfo.InvariantCulture),
        'd' => ((long)value << (64 - (8 * Size)) >> (64 - (8 * Size))).Text(),
        'f' when Size == 4 && BitConverter.UInt32BitsToSingle((uint)value) is var single =>
            Shortest(single, float.IsSubnormal(single) ? 1 : 6, back => (float)back == single),
        'f' when BitConverter.UInt64BitsToDouble(value) is var wide =>
            Shortest(wide, double.IsSubnormal(wide) ? 1 : 15, back => back == wide),
        'a' => (value & 0x7F) switch { <= ' ' and var c => ControlNames[c], 0x7F => "del", var c => $"{(char)c}" },
        _ => Escapes.InDump((byte)value),
    };
}
