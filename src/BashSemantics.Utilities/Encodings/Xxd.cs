namespace BashSemantics.Utilities.Encodings;

/// <summary><c>xxd</c>: makes a hexadecimal dump, or with <c>-r</c> turns one back into bytes.</summary>
internal sealed class Xxd() : Utility("a b C c= d e g= i l= n= o= p r s= u", troubleStatus: 2)
{
    private string digits = "0123456789abcdef";

    /// <summary>Only the first letter of a flag counts, so <c>-ps</c>, <c>-plain</c> and <c>--plain</c> are all <c>-p</c>.</summary>
    protected override List<string> Arguments()
    {
        List<string> arguments = base.Arguments();
        for (int i = 0; i < arguments.Count && arguments[i] != "--"; i++)
        {
            string word = arguments[i] is ['-', '-', ..] and not ("--help" or "--version") ? arguments[i][1..] : arguments[i];
            arguments[i] = word switch
            {
                "-capitalize" => "-C",
                "-cols" or "-groupsize" or "-len" or "-name" or "-offset" or "-seek" or "-skip" => word[..2],
                ['-', 'a' or 'b' or 'e' or 'i' or 'p' or 'r' or 'u', ..] => word[..2],
                _ => word,
            };
        }

        return arguments;
    }

    protected override void Run()
    {
        RequireOperands(0, 2);
        if (Options.Has("u"))
        {
            digits = digits.ToUpperInvariant();
        }

        using Input input = RequireInput(InputNames[0]);
        string? target = Operands is [_, not "-" and var name] ? name : null;
        if (Options.Has("r"))
        {
            Revert(input, target);
            return;
        }

        using Output? file = target is null ? null : RequireOutput(target);
        Output output = file ?? Out;
        long start = Number("s", 0);
        if (start < 0)
        {
            start = Math.Max(0, input.File.Status.Size + start);
        }

        input.Skip(start);
        long limit = Number("l", -1);
        using var bytes = new JoinedInput([input], limit < 0 ? long.MaxValue : limit);
        switch (Options.Last("p", "i", "b", "e"))
        {
            case "p":
                WritePlain(bytes, output);
                break;
            case "i":
                WriteArray(bytes, output, Options.Value("n") ?? Operands.Find(operand => operand != "-"));
                break;
            default:
                WriteDump(bytes, output, start + Number("o", 0));
                break;
        }

        output.Flush();
    }

    private long Number(string flag, long fallback)
    {
        if (Options.Value(flag) is not { } text)
        {
            return fallback;
        }

        if (!Numbers.TryParseAnyBase(text.TrimStart('+', '-'), out long value))
        {
            throw UtilityException.Usage($"invalid number for -{flag}: {text}", 1);
        }

        return text.Contains('-') ? -value : value;
    }

    private int Columns(int usual, int most)
    {
        long columns = Number("c", 0);
        if (columns < 0 || columns > most)
        {
            throw new UtilityException($"invalid number of columns (max. {most}).", 1);
        }

        return columns == 0 ? usual : (int)columns;
    }

    private void WriteHex(Output output, byte value)
    {
        output.Write(digits[value >> 4]);
        output.Write(digits[value & 15]);
    }

    private void WritePlain(JoinedInput input, Output output)
    {
        bool oneLine = Number("c", 1) == 0;
        var room = new byte[Columns(30, 1 << 24)];
        while (input.Read(room) is { IsEmpty: false } row)
        {
            foreach (byte value in row)
            {
                WriteHex(output, value);
            }

            if (!oneLine)
            {
                output.Write('\n');
            }
        }

        if (oneLine)
        {
            output.Write('\n');
        }
    }

    private void WriteArray(JoinedInput input, Output output, string? source)
    {
        string? name = source is null ? null : string.Concat(source.Select(c => char.IsAsciiLetterOrDigit(c) ? c : '_'));
        if (name is [>= '0' and <= '9', ..])
        {
            name = "__" + name;
        }

        string Cased(string text) => Options.Has("C") ? text.ToUpperInvariant() : text;
        if (name is not null)
        {
            output.WriteLine($"unsigned char {Cased(name)}[] = {{");
        }

        var room = new byte[Columns(12, 1 << 24)];
        string prefix = Options.Has("u") ? "0X" : "0x";
        long count = 0;
        while (input.Read(room) is { IsEmpty: false } row)
        {
            output.Write(count == 0 ? " " : ",\n ");
            for (int i = 0; i < row.Length; i++)
            {
                output.Write(i == 0 ? " " : ", ");
                output.Write(prefix);
                WriteHex(output, row[i]);
            }

            count += row.Length;
        }

        if (count > 0)
        {
            output.Write('\n');
        }

        if (name is not null)
        {
            output.WriteLine($"}};\nunsigned int {Cased(name + "_len")} = {count};");
        }
    }

    private void WriteDump(JoinedInput input, Output output, long address)
    {
        string? style = Options.Last("b", "e");
        int columns = Columns(style == "b" ? 6 : 16, 256);
        long group = Number("g", style switch { "b" => 1, "e" => 4, _ => 2 });
        var layout = new XxdLayout(columns, group < 1 || group > columns ? columns : (int)group, digits, InBits: style == "b",
            LittleEndian: style == "e", DecimalAddresses: Options.Has("d"));
        bool skipsZeros = Options.Has("a");
        var room = new byte[columns];
        long zeroRows = 0;
        for (; input.Read(room) is { IsEmpty: false } row; address += row.Length)
        {
            bool isZero = skipsZeros && row.Length == columns && !row.ContainsAnyExcept((byte)0);
            if (isZero && ++zeroRows > 1)
            {
                continue;
            }

            if (!isZero)
            {
                WriteSkipped(output, layout, address, zeroRows - 1);
                zeroRows = 0;
            }

            layout.Write(output, address, row);
        }

        // The last row is always shown.
        if (zeroRows > 1)
        {
            WriteSkipped(output, layout, address - columns, zeroRows - 2);
            layout.Write(output, address - columns, new byte[columns]);
        }
    }

    /// <summary>A star stands for two rows or more.</summary>
    private static void WriteSkipped(Output output, XxdLayout layout, long end, long rows)
    {
        if (rows > 1)
        {
            output.WriteLine("*");
        }
        else if (rows == 1)
        {
            layout.Write(output, end - layout.Columns, new byte[layout.Columns]);
        }
    }

    /// <summary>A named file is patched, and not emptied first.</summary>
    private void Revert(Input input, string? target)
    {
        if (Options.HasAny("b", "e", "i"))
        {
            throw new UtilityException("Sorry, cannot revert this type of hexdump", 255);
        }

        OpenFile? file = null;
        if (target is not null)
        {
            UtilityException.ThrowIfFailed(Files.Open(target, OpenMode.Write | OpenMode.Create, Cancellation, out file), target, 3);
        }

        using Output? opened = file is null ? null : new Output(file, Cancellation);
        Output output = opened ?? Out;
        bool plain = Options.Has("p");
        int columns = Columns(16, 1 << 24);
        long shift = Number("s", 0);
        long position = 0;
        int pending = -1;
        while (input.TryReadLine((byte)'\n', out Span<byte> line))
        {
            if (plain)
            {
                Decode(line, output, ref pending, int.MaxValue, mostGaps: int.MaxValue);
                continue;
            }

            int colon = line.IndexOf((byte)':');
            if (colon < 0 || !long.TryParse(line[..colon], NumberStyles.HexNumber, null, out long address))
            {
                continue;
            }

            MoveTo(output, position, address + shift);
            pending = -1;
            position = address + shift + Decode(line[(colon + 1)..], output, ref pending, columns, mostGaps: 1);
        }

        output.Flush();
    }

    private static void MoveTo(Output output, long position, long wanted)
    {
        if (wanted == position)
        {
            return;
        }

        output.Flush();
        if (output.File?.Seek(wanted - position, SeekOrigin.Current) >= 0)
        {
            return;
        }

        if (wanted < position)
        {
            throw new UtilityException("Sorry, cannot seek backwards.", 5);
        }

        output.Repeat('\0', wanted - position);
    }

    /// <summary>
    /// Stops where more than <paramref name="mostGaps"/> other characters follow a digit. Returns how many bytes it wrote.
    /// </summary>
    private static int Decode(ReadOnlySpan<byte> text, Output output, ref int pending, int mostBytes, int mostGaps)
    {
        int count = 0, gaps = 0;
        for (int i = 0; i < text.Length && count < mostBytes && (gaps <= mostGaps || count == 0); i++)
        {
            if (!char.IsAsciiHexDigit((char)text[i]))
            {
                gaps++;
                if (text[i] is not ((byte)' ' or (byte)'\t' or (byte)'\r'))
                {
                    pending = -1;
                }

                continue;
            }

            int digit = (text[i] & 15) + (text[i] > '9' ? 9 : 0);
            gaps = 0;
            if (pending < 0)
            {
                pending = digit;
                continue;
            }

            output.Write((byte)((pending << 4) | digit));
            pending = -1;
            count++;
        }

        return count;
    }
}
