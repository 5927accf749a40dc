namespace BashSemantics.Utilities.Encodings;

/// <summary>One format of <c>hexdump</c>: units such as <c>8/2 "%04x "</c>, which is a count, a size in bytes, and a text.</summary>
internal sealed class DumpFormat
{
    private enum Kind { Text, Address, FinalAddress, Signed, Unsigned, Float, Character, Escaped, Printable, Named, String }

    /// <summary>Some text, and the conversion after it if there is one.</summary>
    private sealed record Piece(string Before, Kind Kind, FormatSpec Spec = default, int Size = 0)
    {
        /// <summary>The text for each single byte, once it has been needed.</summary>
        public string?[] Known => field ??= new string[256];
    }

    private sealed record Unit(long? Count, List<Piece> Pieces)
    {
        public int Size => Pieces.Sum(piece => piece.Size);
    }

    private readonly List<Unit> units = [];

    public DumpFormat(string text)
    {
        for (int at = 0; (at = SkipBlanks(text, at)) < text.Length;)
        {
            long? count = Numbers.Take(text, ref at);
            long? size = null;
            at = SkipBlanks(text, at);
            if (at < text.Length && text[at] == '/')
            {
                at = SkipBlanks(text, at + 1);
                size = Numbers.Take(text, ref at);
                at = SkipBlanks(text, at);
            }

            int close = at < text.Length && text[at] == '"' ? text.IndexOf('"', at + 1) : -1;
            if (close < 0 || count > 1 << 16 || size > 1 << 12)
            {
                throw new UtilityException($"bad format {{{text}}}");
            }

            units.Add(new Unit(count, ParsePieces(text[(at + 1)..close], (int?)size)));
            at = close + 1;
        }
    }

    /// <summary>How many bytes it takes.</summary>
    public int Size => (int)units.Sum(unit => (unit.Count ?? 1) * unit.Size);

    public bool IsForEnd => units.Exists(IsFinal);

    /// <summary>A last unit without a count repeats to the end of the block.</summary>
    public void Stretch(int blockSize)
    {
        if (units is [.., { Count: null, Size: > 0 } last])
        {
            units[^1] = last with { Count = 1 + ((blockSize - Size) / last.Size) };
        }
    }

    public void Write(Output output, ReadOnlySpan<byte> block, long address)
    {
        int at = 0;
        foreach (Unit unit in units)
        {
            if (IsFinal(unit))
            {
                return;
            }

            for (long left = unit.Count ?? 1; left > 0; left--)
            {
                foreach (Piece piece in unit.Pieces)
                {
                    // The last of several rounds drops a final blank.
                    bool trims = left == 1 && unit.Count > 1 && piece.Kind == Kind.Text && piece.Before is [.., ' ' or '\t' or '\n'];
                    output.Write(piece.Before.AsSpan(0, trims ? piece.Before.Length - 1 : piece.Before.Length));
                    if (at >= block.Length)
                    {
                        output.Repeat(' ', piece.Spec.Width);
                    }
                    else if (piece.Size == 1)
                    {
                        output.Write(piece.Known[block[at]] ??= Show(piece, block.Slice(at, 1), 0));
                    }
                    else if (piece.Kind != Kind.Text)
                    {
                        output.Write(Show(piece, block[at..Math.Min(block.Length, at + piece.Size)], address + at));
                    }

                    at += piece.Size;
                }
            }
        }
    }

    public void WriteEnd(Output output, long address)
    {
        foreach (Piece piece in units.FindLast(IsFinal)!.Pieces)
        {
            output.Write(piece.Before + (piece.Kind is Kind.Address or Kind.FinalAddress ? Show(piece, [], address) : ""));
        }
    }

    private static bool IsFinal(Unit unit) => unit.Pieces.Exists(piece => piece.Kind == Kind.FinalAddress);

    private static int SkipBlanks(string text, int at) => text.Length - text.AsSpan(at).TrimStart().Length;

    private static List<Piece> ParsePieces(string text, int? size)
    {
        List<Piece> pieces = [];
        var before = new StringBuilder();
        for (int at = 0; at < text.Length;)
        {
            char c = text[at++];
            if (c == '\\' && at < text.Length)
            {
                before.Append(Escapes.Take(text, ref at) ?? text[at++]);
            }
            else if (c != '%')
            {
                before.Append(c);
            }
            else
            {
                pieces.Add(ParseConversion(before.ToString(), text, ref at, size));
                before.Clear();
            }
        }

        if (before.Length > 0)
        {
            pieces.Add(new Piece(before.ToString(), Kind.Text));
        }

        return pieces;
    }

    private static Piece ParseConversion(string before, string text, ref int at, int? size)
    {
        FormatSpec spec = Directive.Take(text, ref at);
        string name = spec.Conversion == '_' && at < text.Length ? $"_{text[at++]}" : $"{spec.Conversion}";
        if (name is "_a" or "_A" && text.AsSpan(at) is ['d' or 'o' or 'x', ..])
        {
            return new Piece(before, name == "_a" ? Kind.Address : Kind.FinalAddress, spec with { Conversion = text[at++] });
        }

        Piece piece = name switch
        {
            _ when spec.Width < 0 || spec.Precision < -1 => throw new UtilityException("bad conversion character %*"),
            "d" or "i" => new Piece(before, Kind.Signed, spec, size ?? 4),
            "o" or "u" or "x" or "X" => new Piece(before, Kind.Unsigned, spec, size ?? 4),
            "e" or "E" or "f" or "g" or "G" => new Piece(before, Kind.Float, spec, size ?? 8),
            "c" => new Piece(before, Kind.Character, spec, size ?? 1),
            "_c" => new Piece(before, Kind.Escaped, spec, size ?? 1),
            "_p" => new Piece(before, Kind.Printable, spec, size ?? 1),
            "_u" => new Piece(before, Kind.Named, spec, size ?? 1),
            "s" => new Piece(before, Kind.String, spec, size ?? spec.Precision),
            _ => throw new UtilityException($"bad conversion character %{name}"),
        };
        bool fits = piece.Kind switch
        {
            Kind.Signed or Kind.Unsigned => piece.Size is 1 or 2 or 4 or 8,
            Kind.Float => piece.Size is 4 or 8,
            Kind.String => piece.Size > 0,
            _ => piece.Size == 1,
        };
        return fits ? piece : throw new UtilityException($"bad byte count for conversion character {name}");
    }

    private static string Show(Piece piece, ReadOnlySpan<byte> bytes, long address)
    {
        long value = 0;
        for (int i = Math.Min(bytes.Length, 8) - 1; i >= 0; i--)
        {
            value = (value << 8) | bytes[i];
        }

        int unusedBits = 64 - (8 * piece.Size);
        return piece.Kind switch
        {
            Kind.Address or Kind.FinalAddress => NumberFormat.Integer(address, piece.Spec),
            Kind.Unsigned => NumberFormat.Integer(value, piece.Spec),
            Kind.Signed => NumberFormat.Integer(value << unusedBits >> unusedBits, piece.Spec),
            Kind.Float => NumberFormat.Float(
                piece.Size == 4 ? BitConverter.Int32BitsToSingle((int)value) : BitConverter.Int64BitsToDouble(value), piece.Spec),
            Kind.Character => Directive.Text($"{(char)value}", piece.Spec),
            Kind.Escaped => Directive.Text(Escapes.InDump(bytes[0]), piece.Spec),
            Kind.Printable => Directive.Text($"{(char)Escapes.OrDot(bytes[0])}", piece.Spec),
            Kind.Named => Directive.Text(Name(bytes[0]), piece.Spec),
            _ => Directive.Text(ByteString.FromBytes(bytes).Split('\0')[0], piece.Spec),
        };
    }

    private static string Name(byte value) =>
        value switch { (byte)'\n' => "lf", (byte)' ' => " ", > 0x7F => value.ToString("x", null), _ => new OdType('a', 1).Show(value) };
}
