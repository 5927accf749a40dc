namespace BashSemantics.Utilities.Encodings;

/// <summary><c>hexdump</c>: shows bytes by formats, each of which is applied to every block in turn.</summary>
internal sealed class Hexdump() : Utility(
    "b|one-byte-octal c|one-byte-char C|canonical d|two-bytes-decimal o|two-bytes-octal x|two-bytes-hex e|format= f|format-file= "
    + "n|length= s|skip= v|no-squeezing")
{
    private const string LastAddress = """ "%07.7_Ax\n" """;

    protected override void Run()
    {
        List<DumpFormat> formats =
            [.. Options.Given.SelectMany(given => FormatsOf(given.Flag, given.Value)).Select(text => new DumpFormat(text))];
        if (formats.Count == 0)
        {
            formats = [new DumpFormat(LastAddress), new DumpFormat(""" "%07.7_ax " 8/2 "%04x " "\n" """)];
        }

        var block = new byte[formats.Max(format => format.Size)];
        formats.ForEach(format => format.Stretch(block.Length));
        using var input = new JoinedInput(Inputs(), Count("n", long.MaxValue));
        long address = Count("s", 0);
        address -= input.Skip(address);
        var previous = new ByteBuffer();
        bool showsRepeats = Options.Has("v");
        bool eliding = false;
        for (; input.Read(block) is { IsEmpty: false } row; address += row.Length)
        {
            bool repeated = !showsRepeats && row.SequenceEqual(previous.Span);
            if (!repeated)
            {
                foreach (DumpFormat format in formats)
                {
                    format.Write(Out, row, address);
                }
            }
            else if (!eliding)
            {
                Out.WriteLine("*");
            }

            eliding = repeated;
            previous.Set(row);
        }

        if (address > 0)
        {
            formats.FindLast(format => format.IsForEnd)?.WriteEnd(Out, address);
        }
    }

    private long Count(string flag, long fallback)
    {
        if (Options.Value(flag) is not { } text)
        {
            return fallback;
        }

        return Numbers.TryParseAnyBase(text, out long value)
            ? value
            : throw new UtilityException($"failed to parse {(flag == "n" ? "length" : "offset")}: '{text}'");
    }

    private IEnumerable<string> FormatsOf(string flag, string? value) => flag switch
    {
        "b" => [LastAddress, """ "%07.7_ax " 16/1 "%03o " "\n" """],
        "c" => [LastAddress, """ "%07.7_ax " 16/1 "%3_c " "\n" """],
        "d" => [LastAddress, """ "%07.7_ax " 8/2 "  %05u " "\n" """],
        "o" => [LastAddress, """ "%07.7_ax " 8/2 " %06o " "\n" """],
        "x" => [LastAddress, """ "%07.7_ax " 8/2 "   %04x " "\n" """],
        "C" => [""" "%08.8_Ax\n" """, """ "%08.8_ax  " 8/1 "%02x " "  " 8/1 "%02x " """, """ "  |" 16/1 "%_p" "|\n" """],
        "e" => [value!],
        "f" => ReadLines(value!).Where(line => line.TrimStart() is not ("" or ['#', ..])),
        _ => [],
    };
}
