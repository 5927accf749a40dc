using System.Buffers;

namespace BashSemantics.Utilities.Encodings;

/// <summary><c>iconv</c>: converts text from one encoding to another.</summary>
internal sealed class Iconv() : Utility("f|from-code= t|to-code= c l|list o|output= s|silent")
{
    private Encoding target = null!;
    private bool transliterates, omits;

    protected override void Run()
    {
        if (Options.Has("l"))
        {
            foreach (string name in TextEncodings.Names())
            {
                Out.WriteLine(name + "//");
            }

            return;
        }

        string local = Utf8 ? "UTF-8" : "ASCII";
        string from = Options.Value("f") ?? local;
        string to = Options.Value("t") ?? local;
        Encoding source = TextEncodings.Find(from) ?? throw UtilityException.Usage($"conversion from `{from}' is not supported");
        target = TextEncodings.Find(to) ?? throw UtilityException.Usage($"conversion to `{to}' is not supported");
        transliterates = to.Contains("TRANSLIT", StringComparison.OrdinalIgnoreCase);
        omits = Options.Has("c") || to.Contains("IGNORE", StringComparison.OrdinalIgnoreCase);

        // The output may be one of the inputs, so it is opened only when they have been read.
        var held = Options.Value("o") is null or "-" ? null : new ByteBuffer();
        bool owesMark = TextEncodings.TakesMark(to);
        void Write(ReadOnlySpan<byte> bytes)
        {
            if (held is null)
            {
                Out.Write(bytes);
            }
            else
            {
                held.Append(bytes);
            }
        }

        foreach (Input input in Inputs())
        {
            if (owesMark && !input.AtEnd)
            {
                Write(target.GetBytes("\uFEFF"));
                owesMark = false;
            }

            if (!Convert(input, TextEncodings.TakesMark(from) ? TextEncodings.TakeMark(input, source) : source, Write))
            {
                break;
            }
        }

        if (held is not null)
        {
            using Output output = RequireOutput(Options.Value("o")!);
            output.Write(held.Span);
            output.Flush();
        }
    }

    public override void ReportUnreadable(string name, Errno error, bool opening) => Fail($"cannot open input file `{name}'", error);

    private delegate void Sink(ReadOnlySpan<byte> bytes);

    private bool Convert(Input input, Encoding source, Sink write)
    {
        long position = 0;
        for (bool more = !input.AtEnd; more;)
        {
            more = input.Fill();
            int used = ConvertBlock(input.Buffered, source, write, out bool refused);
            position += input.Take(used).Length;
            if (refused)
            {
                return Fail($"illegal input sequence at position {position}");
            }
        }

        return input.Buffered.IsEmpty || Fail("incomplete character or shift sequence at end of buffer");
    }

    /// <summary>Returns how many bytes it used. A character that the block cuts short is left.</summary>
    private int ConvertBlock(ReadOnlySpan<byte> block, Encoding source, Sink write, out bool refused)
    {
        refused = false;
        int used = 0;

        // Whole runs go at once, and after a fault they are halved until it stands alone.
        for (int run = block.Length; used < block.Length;)
        {
            run = Math.Min(run, block.Length - used);
            if (run > ByteString.WidestCharacter)
            {
                bool converted = TryConvert(block.Slice(used, run), source, write);
                if (converted)
                {
                    used += run;
                }

                run = converted ? 2 * run : run / 2;
                continue;
            }

            OperationStatus status = ConvertCharacter(block[used..], source, write, out int length);
            if (status == OperationStatus.NeedMoreData)
            {
                break;
            }

            if (status == OperationStatus.InvalidData && !omits)
            {
                refused = true;
                break;
            }

            used += length;
            run = 64;
        }

        return used;
    }

    private bool TryConvert(ReadOnlySpan<byte> bytes, Encoding source, Sink write)
    {
        if (!TextEncodings.TryDecode(source, bytes, out string text) || !TextEncodings.TryEncode(target, text, out byte[] encoded))
        {
            return false;
        }

        write(encoded);
        return true;
    }

    private OperationStatus ConvertCharacter(ReadOnlySpan<byte> bytes, Encoding source, Sink write, out int length)
    {
        for (length = 1; length <= Math.Min(bytes.Length, ByteString.WidestCharacter); length++)
        {
            if (!TextEncodings.TryDecode(source, bytes[..length], out string text))
            {
                continue;
            }

            if (TextEncodings.TryEncode(target, text, out byte[] encoded)
                || (transliterates && TextEncodings.TryEncode(target, Transliteration.Of(text, Utf8), out encoded)))
            {
                write(encoded);
                return OperationStatus.Done;
            }

            return OperationStatus.InvalidData;
        }

        length = source.GetByteCount("a");
        return TextEncodings.MayContinue(source, bytes) ? OperationStatus.NeedMoreData : OperationStatus.InvalidData;
    }
}
