namespace BashSemantics.Utilities.Filters;

/// <summary><c>nl</c>: numbers lines.</summary>
internal sealed class Nl() : Utility(
    "b|body-numbering= f|footer-numbering= h|header-numbering= i|line-increment= n|number-format= p|no-renumber s|number-separator= "
    + "v|starting-line-number= w|number-width=")
{
    protected override void Run()
    {
        Predicate<string>[] sections = [Style("f", "n"), Style("b", "t"), Style("h", "n")];
        Predicate<string> numbered = sections[1];
        long first = Signed("v");
        long step = Signed("i");
        long number = first;
        int width = (int)Math.Min(NumberOption("w", 6, "invalid line number field width", 1), 1 << 20);
        string separator = Options.Value("s") ?? "\t";
        string format = Options.Choice("n", "ln", "rn", "rz") ?? "rn";
        foreach (Input input in Inputs())
        {
            while (input.ReadLine() is { } line)
            {
                if (line is @"\:" or @"\:\:" or @"\:\:\:")
                {
                    numbered = sections[(line.Length / 2) - 1];
                    if (!Options.Has("p"))
                    {
                        number = first;
                    }

                    line = "";
                }
                else if (numbered(line))
                {
                    string text = number.Text();
                    Out.Write(format == "ln" ? text.PadRight(width) : text.PadLeft(width, format == "rz" ? '0' : ' '));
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

    private long Signed(string flag)
    {
        if (!Numbers.TryParse(Options.Value(flag) ?? "1", out long value))
        {
            throw new UtilityException($"invalid number: {Quote(Options.Value(flag)!)}");
        }

        return value;
    }

    private Predicate<string> Style(string flag, string fallback)
    {
        string style = Options.Value(flag) ?? fallback;
        RegexMatcher? matcher = style.StartsWith('p') ? PosixRegex.Compile(style[1..], LocaleFlags).CreateMatcher(Cancellation) : null;
        if (matcher is null && style is not ("a" or "t" or "n"))
        {
            throw UtilityException.Usage($"invalid numbering style: {Quote(style)}");
        }

        return line => matcher?.IsMatch<char>(line) ?? (style == "a" || (style == "t" && line.Length > 0));
    }
}
