namespace BashSemantics.Utilities.Filters;

/// <summary><c>numfmt</c>: converts numbers to and from forms such as <c>1.5K</c>.</summary>
internal sealed class Numfmt() : Utility(
    "d|delimiter= field= format= from= from-unit= grouping header=? invalid= padding= round= suffix= to= to-unit= z|zero-terminated")
{
    private const int BadNumber = 2;

    private PositionRange[] fields = [];
    private string from = "none", to = "none", suffix = "", before = "", after = "";
    private FormatSpec spec = new('f');

    /// <summary>Negative to align on the left.</summary>
    private int padding;

    protected override void Run()
    {
        fields = PositionRanges.Parse(this, Options.Value("field") switch { null => "1", "-" => "1-", var list => list }, ofFields: true);
        from = Options.Choice("from", "none", "auto", "si", "iec", "iec-i") ?? "none";
        to = Options.Choice("to", "none", "si", "iec", "iec-i") ?? "none";
        suffix = Options.Value("suffix") ?? "";
        ReadFormat();
        Operands.ForEach(operand => Out.WriteLine(ConvertLine(operand), LineEnd));
        using Input? input = Operands.Count == 0 ? RequireInput("-") : null;
        long headers = Options.Has("header") ? NumberOption("header", 1, "invalid header value", minimum: 1) : 0;
        while (input?.ReadLine(LineEnd) is { } line)
        {
            Out.Write(headers-- > 0 ? line : ConvertLine(line));
            Out.Write(input.LineWasEnded ? [LineEnd] : ReadOnlySpan<byte>.Empty);
        }
    }

    private void ReadFormat()
    {
        if (Options.Value("d") is { Length: > 1 })
        {
            throw new UtilityException("the delimiter must be a single character");
        }

        if (Options.Value("format") is { } format)
        {
            int at = format.Replace("%%", "  ").IndexOf('%') + 1;
            before = at > 0
                ? format[..(at - 1)].Replace("%%", "%")
                : throw new UtilityException($"format {Quote(format)} has no % directive");
            spec = Directive.Take(format, ref at);
            after = spec is { Conversion: 'f', Width: >= 0 }
                ? format[at..]
                : throw new UtilityException($"invalid format {Quote(format)}, directive must be %[0]['][-][N][.][N]f");
        }

        if (Options.Value("padding") is { } text && (spec.Width == 0 || spec.ZeroPad))
        {
            padding = short.TryParse(text, CultureInfo.InvariantCulture, out short width) && width != 0
                ? width
                : throw new UtilityException($"invalid padding value {Quote(text)}");
        }
        else if (!spec.ZeroPad || spec.LeftAlign)
        {
            padding = spec.LeftAlign ? -spec.Width : spec.Width;
        }
    }

    private string ConvertLine(string line)
    {
        bool IsChosen(int number) => Array.Exists(fields, range => number >= range.First && number <= range.Last);
        if (Options.Value("d") is { } delimiter)
        {
            delimiter = delimiter.PadRight(1, '\0');
            return string.Join(delimiter, line.Split(delimiter).Select((field, i) => IsChosen(i + 1) ? Convert(field, 0) : field));
        }

        // A field has the blanks before it, less the one that separates it. If it has any, it keeps its width.
        List<string> parts = [];
        for (int at = 0; at <= line.Length; at++)
        {
            int start = at;
            at = line.Length - line.AsSpan(at).TrimStart(" \t").Length;
            at = line.IndexOfAny([' ', '\t'], at) is >= 0 and int end ? end : line.Length;
            string field = line[start..at];
            parts.Add(IsChosen(parts.Count + 1) ? Convert(field, start > 0 || field is [' ' or '\t', ..] ? field.Length : 0) : field);
        }

        return string.Join(' ', parts);
    }

    private string Convert(string field, int naturalWidth)
    {
        try
        {
            string text = field.TrimStart(' ', '\t');
            decimal value = Parse(text.EndsWith(suffix, StringComparison.Ordinal) ? text[..^suffix.Length] : text, out int decimals);
            long Unit(string flag) => NumberOption(flag, 1, "invalid unit size", minimum: 1);
            string number = Show(value * Unit("from-unit") / Unit("to-unit"), decimals) + suffix;
            int width = padding != 0 ? padding : naturalWidth;
            return before + (width < 0 ? number.PadRight(-width) : number.PadLeft(width)) + after;
        }
        catch (Exception failure) when (failure is FormatException or OverflowException)
        {
            string message = failure is FormatException ? failure.Message : $"value too large to be converted: {Quote(field)}";
            string mode = Options.Choice("invalid", "abort", "fail", "warn", "ignore") ?? "abort";
            if (mode == "abort")
            {
                throw new UtilityException(message, BadNumber);
            }

            WriteError(mode == "ignore" ? "" : $"{Name}: {message}\n");
            Status = mode == "fail" ? BadNumber : 0;
            return field;
        }
    }

    private decimal Parse(string text, out int decimals)
    {
        int sign = text.StartsWith('-') ? 1 : 0, length = sign + Numbers.CountDigits(text.AsSpan(sign));
        decimals = text.AsSpan(length) is ['.', ..] ? Numbers.CountDigits(text.AsSpan(length + 1)) : -1;
        if (decimals == 0 || (length == sign && decimals < 0))
        {
            throw new FormatException($"invalid number: {Quote(text)}");
        }

        length += decimals + 1;
        decimals = Math.Max(0, decimals);
        decimal value = decimal.Parse(text.AsSpan(0, length), CultureInfo.InvariantCulture);
        string unit = text[length..];
        if (unit == "")
        {
            return value;
        }

        int power = Numbers.SizeLetters.IndexOf(unit[0]) + 1;
        string? fault = (from, unit[1..]) switch
        {
            _ when power == 0 => $"invalid suffix in input: {Quote(text)}",
            ("none", _) => $"rejecting suffix in input: {Quote(text)} (consider using --from)",
            ("iec-i", "") => $"missing 'i' suffix in input: {Quote(text)} (e.g Ki/Mi/Gi)",
            (_, "") or ("auto" or "iec-i", "i") => null,
            _ => $"invalid suffix in input {Quote(text)}: {Quote(unit[1..])}",
        };
        decimals = 0;
        return fault is null ? value * Power(from == "iec" || unit.Length == 2 ? 1024 : 1000, power) : throw new FormatException(fault);
    }

    private static decimal Power(int step, int power) => Enumerable.Repeat((decimal)step, power).Aggregate(1m, decimal.Multiply);

    private decimal Round(decimal value, int decimals)
    {
        decimals = Math.Min(decimals, 28);
        return Math.Round(value, decimals, Options.Choice("round", "up", "down", "from-zero", "towards-zero", "nearest") switch
        {
            "up" => MidpointRounding.ToPositiveInfinity,
            "down" => MidpointRounding.ToNegativeInfinity,
            "towards-zero" => MidpointRounding.ToZero,
            "nearest" => MidpointRounding.AwayFromZero,
            _ => value < 0 ? MidpointRounding.ToNegativeInfinity : MidpointRounding.ToPositiveInfinity,
        });
    }

    private string Show(decimal value, int decimals)
    {
        string unit = "";
        if (to == "none")
        {
            if (spec.Precision >= 0)
            {
                decimals = spec.Precision;
            }

            value = Round(value, decimals);
        }
        else
        {
            int step = to == "si" ? 1000 : 1024, power = 0;
            for (; Math.Abs(value) >= step; power++)
            {
                value /= step;
            }

            int Usual() => Math.Abs(value) < 10 ? 1 : 0;
            value = Round(value, spec.Precision >= 0 ? Math.Min(spec.Precision, 3 * power) : Usual());
            if (Math.Abs(value) >= step)
            {
                value /= step;
                power++;
            }

            decimals = spec.Precision >= 0 ? spec.Precision : Math.Min(power, Usual());
            value = Math.Round(value, Math.Min(decimals, 28), MidpointRounding.ToEven);
            unit = power > Numbers.SizeLetters.Length ? throw new OverflowException() : $" {Numbers.SizeLetters}"[power].ToString().Trim();
            unit += power > 0 && to == "iec-i" ? "i" : "";
        }

        string sign = value < 0 ? "-" : "", digits = Math.Abs(value).ToString($"f{decimals}", CultureInfo.InvariantCulture);
        return sign + digits.PadLeft(spec is { ZeroPad: true, LeftAlign: false } ? Math.Max(0, spec.Width - sign.Length) : 0, '0') + unit;
    }
}
