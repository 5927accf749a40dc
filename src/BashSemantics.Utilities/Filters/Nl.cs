namespace BashSemantics.Utilities.Filters;

/// <summary><c>nl</c>: numbers lines.</summary>
internal sealed class Nl() : Utility(
    "b|body-numbering= d|section-delimiter= f|footer-numbering= h|header-numbering= i|line-increment= l|join-blank-lines= "
    + "n|number-format= p|no-renumber s|number-separator= v|starting-line-number= w|number-width=")
{
    private delegate bool LineTest(ReadOnlySpan<byte> line);

    private long blankLines;

    protected override void Run()
    {
        // A line of the delimiter once starts a footer, twice a body, and three times a header.
        LineTest[] sections = [Style("f", "n", "footer"), Style("b", "t", "body"), Style("h", "n", "header")];
        LineTest isNumbered = sections[1];
        byte[] delimiter = ByteString.ToBytes(Options.Value("d") is [var only] ? $"{only}:" : Options.Value("d") ?? @"\:");
        long first = Signed("v", "starting line number");
        long step = Signed("i", "line number increment");
        long number = first;
        int width = (int)Math.Min(NumberOption("w", 6, "invalid line number field width", 1), 1 << 20);
        string separator = Options.Value("s") ?? "\t";
        FormatSpec spec = Options.Value("n") switch
        {
            null or "rn" => new FormatSpec('d', Width: width),
            "ln" => new FormatSpec('d', LeftAlign: true, Width: width),
            "rz" => new FormatSpec('d', ZeroPad: true, Width: width),
            var other => throw UtilityException.Usage($"invalid line numbering format: {Quote(other)}"),
        };
        foreach (Input input in Inputs())
        {
            while (input.TryReadLine((byte)'\n', out Span<byte> line))
            {
                if (Repeats(line, delimiter) is >= 1 and <= 3 and int section)
                {
                    isNumbered = sections[section - 1];
                    line = [];
                    if (!Options.Has("p"))
                    {
                        number = first;
                    }
                }
                else if (isNumbered(line))
                {
                    if (spec.LeftAlign || spec.ZeroPad)
                    {
                        Out.Write(NumberFormat.Integer(number, spec));
                    }
                    else
                    {
                        Out.WriteNumber(number, width);
                    }

                    Out.Write(separator);
                    number += step;
                }
                else
                {
                    Out.Repeat(' ', width + separator.Length);
                }

                Out.WriteLine(line);
            }
        }
    }

    /// <summary>How many times over the line is the delimiter; 0 if it is anything else.</summary>
    private static int Repeats(ReadOnlySpan<byte> line, byte[] delimiter)
    {
        if (delimiter.Length == 0 || !line.StartsWith(delimiter))
        {
            return 0;
        }

        int count = line.Count(delimiter);
        return count * delimiter.Length == line.Length ? count : 0;
    }

    private long Signed(string flag, string meaning)
    {
        string text = Options.Value(flag) ?? "1";
        return Numbers.TryParse(text, out long value) ? value : throw new UtilityException($"invalid {meaning}: {Quote(text)}");
    }

    private LineTest Style(string flag, string fallback, string section)
    {
        switch (Options.Value(flag) ?? fallback)
        {
            case "n":
                return _ => false;
            case "t":
                return line => !line.IsEmpty;
            case "a":
                long joined = NumberOption("l", 1, "invalid line number of blank lines", 1);
                return line =>
                {
                    blankLines = line.IsEmpty ? (blankLines + 1) % joined : 0;
                    return blankLines == 0;
                };
            case ['p', .. var pattern]:
                return PosixRegex.Compile(pattern, LocaleFlags).CreateMatcher(Cancellation).IsMatch;
            case var other:
                throw UtilityException.Usage($"invalid {section} numbering style: {Quote(other)}");
        }
    }
}
