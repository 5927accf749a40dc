namespace BashSemantics.Utilities.Encodings;

/// <summary><c>od</c>: shows bytes as characters or integers.</summary>
internal sealed class Od()
    : Utility("A|address-radix= j|skip-bytes= N|read-bytes= t|format= v|output-duplicates w|width=? a b c d i l o s x")
{
    private const string ControlNames =
        "nul soh stx etx eot enq ack bel bs ht nl vt ff cr so si dle dc1 dc2 dc3 dc4 nak syn etb can em sub esc fs gs rs us sp";

    private sealed record Format(char Kind, int Size, bool ShowsText)
    {
        public int Digits => Kind switch
        {
            'x' => 2 * Size,
            'o' => ((8 * Size) + 2) / 3,
            'u' => Size switch { 1 => 3, 2 => 5, 4 => 10, _ => 20 },
            'd' => Size switch { 1 => 4, 2 => 6, 4 => 11, _ => 20 },
            _ => 3,
        };
    }

    private readonly List<Format> formats = [];
    private readonly ByteBuffer previous = new();
    private string radix = "o";
    private int rowSize;
    private long address;
    private bool eliding;

    protected override void Run()
    {
        ReadFormats();
        radix = Options.Choice("A", "o", "d", "x", "n") ?? Options.Value("A") ?? "o";
        int unit = formats.Max(format => format.Size);
        rowSize = (int)Math.Min(NumberOption("w", Options.Has("w") ? 32 : 16, "invalid -w argument", 1), 1 << 24);
        if (rowSize % unit != 0)
        {
            rowSize = unit;
        }

        long skip = address = Offset("j", 0);
        long left = Offset("N", long.MaxValue);
        var row = new ByteBuffer();
        bool opened = false;
        foreach (Input input in Inputs())
        {
            opened = true;
            skip = input.Skip(skip);
            input.Allowance = Math.Max(0, left - input.Buffered.Length);
            while (input.Read((int)Math.Min(left, rowSize - row.Length)) is { IsEmpty: false } part)
            {
                left -= part.Length;
                row.Append(part);
                if (row.Length == rowSize)
                {
                    WriteRow(row);
                }
            }
        }

        if (skip > 0)
        {
            throw new UtilityException("cannot skip past end of combined input");
        }

        WriteRow(row);
        if (radix != "n" && opened)
        {
            Out.Write(Address() + "\n");
        }
    }

    private long Offset(string flag, long fallback) =>
        Options.Value(flag) is ['0', 'x' or 'X', .. var digits] && long.TryParse(digits, NumberStyles.HexNumber, null, out long value)
            ? value
            : NumberOption(flag, fallback, $"invalid -{flag} argument");

    private void ReadFormats()
    {
        foreach ((string flag, string? value) in Options.Given)
        {
            string types = flag switch
            {
                "t" => value!,
                "a" or "c" => flag,
                "b" => "o1",
                "d" => "u2",
                "i" => "d4",
                "l" => "d8",
                "s" => "d2",
                "o" or "x" => flag + "2",
                _ => "",
            };
            for (int at = 0; at < types.Length;)
            {
                char kind = types[at++];
                int named = at < types.Length ? "CSIL".IndexOf(types[at]) : -1;
                if (named >= 0)
                {
                    at++;
                }

                long size;
                if (kind is 'a' or 'c')
                {
                    size = 1;
                }
                else if (named >= 0)
                {
                    size = 1 << named;
                }
                else
                {
                    size = Numbers.Take(types, ref at) ?? 4;
                }

                bool showsText = at < types.Length && types[at] == 'z';
                if (showsText)
                {
                    at++;
                }

                if (!"acdoux".Contains(kind) || size is not (1 or 2 or 4 or 8))
                {
                    throw new UtilityException($"unsupported type string {Quote(types)}");
                }

                formats.Add(new Format(kind, (int)size, showsText));
            }
        }

        if (formats.Count == 0)
        {
            formats.Add(new Format('o', 2, false));
        }
    }

    private string Address() => radix switch
    {
        "n" => "",
        "x" => address.ToString("x6", null),
        _ => Convert.ToString(address, radix == "o" ? 8 : 10).PadLeft(7, '0'),
    };

    private void WriteRow(ByteBuffer row)
    {
        bool repeated = row.Span.SequenceEqual(previous.Span) && !Options.Has("v");
        if (repeated && !eliding && row.Length > 0)
        {
            Out.Write("*\n");
        }

        for (int i = 0; i < formats.Count && row.Length > 0 && !repeated; i++)
        {
            Out.Write(i == 0 ? Address() : new string(' ', Address().Length));
            WriteFields(row.Span, formats[i]);
        }

        previous.Set(row.Span);
        eliding = repeated;
        address = address + row.Length;
        row.Length = 0;
    }

    /// <summary>Spreads the fields over the width of the widest format, so that the rows for the same bytes line up.</summary>
    private void WriteFields(ReadOnlySpan<byte> row, Format format)
    {
        long fields = rowSize / format.Size;
        long width = formats.Max(other => (other.Digits + 1L) * (rowSize / other.Size));
        long column = 0;
        for (int i = 0; i * format.Size < row.Length; i++)
        {
            ulong value = 0;
            for (int at = Math.Min(row.Length, (i + 1) * format.Size) - 1; at >= i * format.Size; at--)
            {
                value = (value << 8) | row[at];
            }

            long end = width - (width * (fields - i - 1) / fields);
            Out.Write(Show(value, format).PadLeft((int)(end - column)));
            column = end;
        }

        if (format.ShowsText)
        {
            Out.Repeat(' ', width - column);
            Out.Write($"  >{string.Concat(ByteString.FromBytes(row).Select(c => c is >= ' ' and <= '~' ? c : '.'))}<");
        }

        Out.Write('\n');
    }

    private static string Show(ulong value, Format format) => format.Kind switch
    {
        'x' => value.ToString("x", null).PadLeft(format.Digits, '0'),
        'o' => Convert.ToString((long)value, 8).PadLeft(format.Digits, '0'),
        'u' => value.ToString(CultureInfo.InvariantCulture),
        'd' => ((long)value << (64 - (8 * format.Size)) >> (64 - (8 * format.Size))).Text(),
        'a' => (value & 0x7F) switch { <= ' ' and var c => ControlNames.Split(' ')[c], 0x7F => "del", var c => ((char)c).ToString() },
        _ => value switch
        {
            0 => @"\0",
            >= ' ' and <= '~' => ((char)value).ToString(),
            _ => Escapes.Show((char)value) is { Length: 2 } letter ? letter : Escapes.Show((char)value)[1..],
        },
    };
}
