namespace BashSemantics.Utilities.Awk;

/// <summary>awk's <c>printf</c>, and the text of numbers.</summary>
internal sealed class Formatter(Runtime runtime)
{
    private const double LongLimit = 9223372036854775808.0;

    /// <summary>A whole number is written whole, and any other by the format in the cell.</summary>
    public string Number(double value, Cell format)
    {
        if (Math.Abs(value) < LongLimit && (long)value == value)
        {
            return ((long)value).Text();
        }

        return !double.IsFinite(value) || Math.Abs(value) >= LongLimit
            ? Float(value, new FormatSpec('f', Precision: 0))
            : Format(format.Value.Text ?? "%.6g", [value]);
    }

    public string Format(string format, ReadOnlySpan<Value> values)
    {
        LimitException.ProbeStack();
        var result = new StringBuilder(format.Length + 32);
        ReadOnlySpan<Value> all = values;
        int at = 0;
        for (int percent; (percent = format.IndexOf('%', at)) >= 0;)
        {
            result.Append(format, at, percent - at);
            at = percent + 1;
            int digits = Numbers.CountDigits(format.AsSpan(at));
            if (digits > 0 && format.AsSpan(at + digits) is ['$', ..])
            {
                values = all[(int)Math.Clamp(Numbers.Take(format, ref at)!.Value - 1, 0, all.Length)..];
                at++;
            }

            FormatSpec spec = Directive.Take(format, ref at);
            while (spec.Conversion is 'l' or 'h' or 'L' && at < format.Length)
            {
                spec = spec with { Conversion = format[at++] };
            }

            if (spec.Width == Directive.FromArgument && Directive.Limit(Take(ref values).Number) is var width)
            {
                spec = spec with { Width = Math.Abs(width), LeftAlign = spec.LeftAlign || width < 0 };
            }

            if (spec.Precision == Directive.FromArgument)
            {
                spec = spec with { Precision = Math.Max(-1, Directive.Limit(Take(ref values).Number)) };
            }

            result.Append(spec.Conversion switch
            {
                '%' => "%",
                's' => Text(runtime.Text(Take(ref values)), spec),
                'c' => Text(Character(Take(ref values)), spec with { Precision = 1 }),
                'd' or 'i' or 'o' or 'u' or 'x' or 'X' => Integer(Math.Truncate(Take(ref values).Number), spec),
                'a' or 'A' or 'e' or 'E' or 'f' or 'F' or 'g' or 'G' => Float(Take(ref values).Number, spec),
                _ => format[percent..at],
            });
        }

        return result.Append(format, at, format.Length - at).ToString();
    }

    private static Value Take(ref ReadOnlySpan<Value> values)
    {
        Value first = values.IsEmpty ? throw new UtilityException("fatal: not enough arguments to satisfy format string") : values[0];
        values = values[1..];
        return first;
    }

    private static string Integer(double value, in FormatSpec spec)
    {
        if (value is >= -LongLimit and < LongLimit)
        {
            return NumberFormat.Integer((long)value, spec);
        }

        return spec.Conversion is not ('d' or 'i') && value is > 0 and < 2 * LongLimit
            ? NumberFormat.Integer((long)(ulong)value, spec)
            : Float(value, spec with { Conversion = 'f', Precision = 0 });
    }

    private static string Float(double value, in FormatSpec spec) =>
        NumberFormat.Float(value, double.IsFinite(value) ? spec : spec with { Plus = true });

    private string Character(Value value)
    {
        if (!value.IsNumeric(out double number))
        {
            return value.Text == "" ? "\0" : value.Text!;
        }

        var bytes = new StringBuilder();
        ByteString.AppendCodePoint(bytes, runtime.Awk.Utf8 && number is >= 0 and < 0x110000 ? (int)number : 0);
        return bytes[0] != 0 ? bytes.ToString() : ((char)((long)number & 0xFF)).ToString();
    }

    private string Text(string text, in FormatSpec spec)
    {
        if (spec.Precision >= 0)
        {
            text = text[..Characters.Offset(text, spec.Precision, runtime.Awk.Utf8)];
        }

        return spec.Width == 0
            ? text
            : NumberFormat.Pad(text, spec with { Width = spec.Width + text.Length - Characters.Count(text, runtime.Awk.Utf8) });
    }
}
