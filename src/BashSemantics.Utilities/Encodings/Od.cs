namespace BashSemantics.Utilities.Encodings;

/// <summary><c>od</c>: shows bytes as characters or numbers.</summary>
internal sealed class Od() : Utility(
    "A|address-radix= endian= j|skip-bytes= N|read-bytes= S= strings=? t|format= traditional v|output-duplicates w|width=? a b B c d D e "
    + "f F h H i I l L o O s x X")
{
    private OdType[] types = [];

    /// <summary>Null if addresses are left out.</summary>
    private FormatSpec? addressFormat;

    private int rowSize, rowWidth;
    private bool bigEndian;

    protected override void Run()
    {
        types = [.. Options.Given.SelectMany(given => OdType.Parse(this, TypesOf(given.Flag, given.Value)))
            .DefaultIfEmpty(new OdType('o', 2))];
        bigEndian = Options.Choice("endian", "little", "big") == "big";
        addressFormat = Options.Value("A") switch
        {
            null or ['o', ..] => new FormatSpec('o', Precision: 7),
            ['d', ..] => new FormatSpec('u', Precision: 7),
            ['x', ..] => new FormatSpec('x', Precision: 6),
            ['n', ..] => null,
            var other => throw new UtilityException($"invalid output address radix '{other}'; it must be one character from [doxn]"),
        };
        long start = TakeOffsetOperand() ?? Offset("j", 0);
        using var input = new JoinedInput(Inputs(), Offset("N", long.MaxValue));
        if (input.Skip(start) > 0)
        {
            throw new UtilityException("cannot skip past end of combined input");
        }

        if (Options.Last("S", "strings") is { } flag)
        {
            WriteStrings(input, start, Offset(flag, 3));
        }
        else
        {
            WriteRows(input, start);
        }
    }

    private static string TypesOf(string flag, string? value) => flag switch
    {
        "t" => value!,
        "a" or "c" => flag,
        "b" => "o1",
        "o" or "B" => "o2",
        "O" => "o4",
        "d" => "u2",
        "D" => "u4",
        "s" => "d2",
        "i" => "d4",
        "l" or "L" or "I" => "d8",
        "x" or "h" => "x2",
        "X" or "H" => "x4",
        "f" => "f4",
        "e" or "F" => "f8",
        _ => "",
    };

    private long Offset(string flag, long fallback)
    {
        if (Options.Value(flag) is not { } text)
        {
            return fallback;
        }

        return Numbers.TryParseAnyBase(text, out long value) ? value : throw new UtilityException($"invalid -{flag} argument '{text}'");
    }

    /// <summary>The old way to skip: a last operand such as <c>+17</c>, in octal, or <c>+2b</c> in blocks.</summary>
    private long? TakeOffsetOperand()
    {
        bool allowed = Options.Has("traditional") || !Options.HasAny("A", "j", "N", "S", "t", "v", "w");
        if (!allowed || Operands is not ([['+', ..]] or [_, ['+' or (>= '0' and <= '9'), ..]]))
        {
            return null;
        }

        string text = Operands[^1].TrimStart('+');
        bool hexadecimal = text is ['0', 'x' or 'X', ..];
        long unit = !hexadecimal && text.EndsWith('b') ? 512 : 1;
        if (!Numbers.TryParseAnyBase(hexadecimal ? text : "0" + text.TrimEnd('b'), out long offset))
        {
            return null;
        }

        Operands.RemoveAt(Operands.Count - 1);
        return offset * unit;
    }

    private string Address(long address) => addressFormat is { } spec ? NumberFormat.Integer(address, spec) : "";

    private void WriteStrings(JoinedInput input, long address, long shortest)
    {
        var run = new StringBuilder();
        Span<byte> block = stackalloc byte[4096];
        while (input.Read(block) is { IsEmpty: false } bytes)
        {
            foreach (byte value in bytes)
            {
                if (value == 0 && run.Length >= shortest)
                {
                    Out.WriteLine(addressFormat is null ? $"{run}" : $"{Address(address - run.Length)} {run}");
                }

                if (value is >= (byte)' ' and <= (byte)'~')
                {
                    run.Append((char)value);
                }
                else
                {
                    run.Clear();
                }

                address++;
            }
        }
    }

    private void WriteRows(JoinedInput input, long address)
    {
        int unit = types.Max(type => type.Size);
        rowSize = (int)Math.Min(NumberOption("w", Options.Has("w") ? 32 : 16, "invalid -w argument", 1), 1 << 24);
        if (rowSize % unit != 0)
        {
            Warn($"warning: invalid width {rowSize}; using {unit} instead");
            rowSize = unit;
        }

        rowWidth = types.Max(type => (type.Digits + 1) * (rowSize / type.Size));
        var room = new byte[rowSize];
        var previous = new ByteBuffer();
        bool showsRepeats = Options.Has("v");
        bool eliding = false;
        while (input.Read(room) is { IsEmpty: false } row)
        {
            bool repeated = !showsRepeats && row.SequenceEqual(previous.Span);
            if (!repeated)
            {
                WriteRow(row, Address(address));
            }
            else if (!eliding)
            {
                Out.WriteLine("*");
            }

            eliding = repeated;
            previous.Set(row);
            address += row.Length;
        }

        if (addressFormat is not null && input.OpenedAny)
        {
            Out.WriteLine(Address(address));
        }
    }

    private void WriteRow(ReadOnlySpan<byte> row, string address)
    {
        Out.Write(address);
        for (int i = 0; i < types.Length; i++)
        {
            if (i > 0)
            {
                Out.Repeat(' ', address.Length);
            }

            WriteFields(row, types[i]);
        }
    }

    /// <summary>Spreads the fields over the width of the widest type, so that the lines for the same bytes line up.</summary>
    private void WriteFields(ReadOnlySpan<byte> row, OdType type)
    {
        long fields = rowSize / type.Size;
        long column = 0;
        for (int i = 0; i * type.Size < row.Length; i++)
        {
            string text = type.Show(ValueOf(row[(i * type.Size)..], type.Size));
            long end = rowWidth - (rowWidth * (fields - i - 1) / fields);
            Out.Repeat(' ', end - column - text.Length);
            Out.Write(text);
            column = end;
        }

        if (type.ShowsText)
        {
            Out.Repeat(' ', rowWidth - column);
            Out.Write("  >");
            foreach (byte value in row)
            {
                Out.Write(Escapes.OrDot(value));
            }

            Out.Write('<');
        }

        Out.Write('\n');
    }

    private ulong ValueOf(ReadOnlySpan<byte> bytes, int size)
    {
        ulong value = 0;
        for (int i = 0; i < size && i < bytes.Length; i++)
        {
            value |= (ulong)bytes[i] << (8 * (bigEndian ? size - 1 - i : i));
        }

        return value;
    }
}
