using System.Text;
using BashSemantics.Engine.Execution;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Builtins;

/// <summary>Text, then a conversion unless <see cref="FormatSpec.Conversion"/> is NUL.</summary>
/// <param name="TimeFormat">What stands in the parentheses of <c>%(...)T</c>.</param>
/// <param name="Error">Reported in place of the conversion; it ends the output.</param>
internal readonly record struct FormatPiece(
    string Text, FormatSpec Spec = default, bool TakesWidth = false, bool TakesPrecision = false,
    string? TimeFormat = null, string? Error = null)
{
    /// <summary>The text as written, where it has an escape that needs digits.</summary>
    public string? Source { get; init; }

    /// <summary>Reported in place of the conversion, which is then printed as text.</summary>
    public string? Warning { get; init; }
}

/// <summary>A format of <c>printf</c>, parsed once.</summary>
internal sealed class PrintfFormat
{
    private readonly string format;
    private int position;

    private PrintfFormat(string format, bool bytes)
    {
        this.format = format;
        List<FormatPiece> pieces = [];
        var text = new StringBuilder();
        int start = 0;
        while (position < format.Length)
        {
            char c = format[position++];
            if (c == '\\')
            {
                position += BackslashEscapes.DecodeOne(format.AsSpan(position), EscapeDialect.Format, bytes, text);
            }
            else if (c != '%' || Accept('%'))
            {
                text.Append(c);
            }
            else
            {
                string? source = WithNumericEscapes(format[start..position]);
                pieces.Add(ReadConversion(text.ToString()) with { Source = source });
                start = position;
                text.Clear();
            }
        }

        Pieces = text.Length == 0 ? [.. pieces]
            : [.. pieces, new FormatPiece(text.ToString()) { Source = WithNumericEscapes(format[start..]) }];
    }

    public FormatPiece[] Pieces { get; }

    public static PrintfFormat For(Shell shell, string format)
    {
        int variant = shell.LacksUnicode ? 1 : 0;
        return shell.Plans.Find<PrintfFormat>(format, variant)
            ?? shell.Plans.Add(format, variant, new PrintfFormat(format, shell.LacksUnicode));
    }

    /// <summary>Null if an escape gives a character by its code, which may be NUL or depend on the locale.</summary>
    public static PrintfFormat? WithoutCodes(string format)
    {
        for (int i = 1; i < format.Length; i++)
        {
            if (format[i - 1] == '\\' && format[i] is 'x' or 'u' or 'U' or (>= '0' and <= '7'))
            {
                return null;
            }
        }

        return new PrintfFormat(format, bytes: false);
    }

    private static string? WithNumericEscapes(string text) =>
        text.Contains("\\x", StringComparison.Ordinal) || text.Contains("\\u", StringComparison.OrdinalIgnoreCase) ? text : null;

    private FormatPiece ReadConversion(string text)
    {
        int start = position - 1;
        ReadOnlySpan<char> flags = Skip("#'-+ 0");
        bool takesWidth = Accept('*');
        int width = takesWidth ? 0 : Number();
        bool hasPrecision = Accept('.');
        bool takesPrecision = hasPrecision && Accept('*');
        int precision = hasPrecision && !takesPrecision ? Precision() : -1;
        Skip("hjlLtz");
        if (position == format.Length)
        {
            return new FormatPiece(text, Error: $"`{format[start..]}': missing format character");
        }

        char letter = format[position++];
        var spec = new FormatSpec(
            letter, flags.Contains('-'), flags.Contains('+'), flags.Contains(' '), flags.Contains('#'), flags.Contains('0'),
            width, precision)
        {
            Groups = flags.Contains('\''),
        };
        var piece = new FormatPiece(text, spec, takesWidth, takesPrecision);
        if (letter == '(')
        {
            return ReadTimeFormat(piece, start);
        }

        return "diouxXeEfFgGaAcsbqQn".Contains(letter, StringComparison.Ordinal)
            ? piece
            : new FormatPiece(text, Error: $"`{letter}': invalid format character");
    }

    /// <param name="start">Where the conversion's <c>%</c> is. Without <c>)T</c>, what follows it is read again as text.</param>
    private FormatPiece ReadTimeFormat(FormatPiece piece, int start)
    {
        int close = format.IndexOf(")T", position, StringComparison.Ordinal);
        if (close < 0)
        {
            position = start + 1;
            char afterParenthesis = format.AsSpan(start + format.AsSpan(start).IndexOf(')') + 1) is [char next, ..] ? next : ' ';
            return new FormatPiece(piece.Text) { Warning = $"`{afterParenthesis}': invalid time format specification" };
        }

        string time = format[position..close];
        position = close + ")T".Length;
        return piece with { Spec = piece.Spec with { Conversion = 'T' }, TimeFormat = time.Length == 0 ? "%X" : time };
    }

    private int Precision()
    {
        bool isNegative = Accept('-');
        int digits = Number();
        return isNegative ? 0 : digits;
    }

    private int Number()
    {
        ReadOnlySpan<char> digits = Skip("0123456789");
        if (digits.IsEmpty)
        {
            return 0;
        }

        return Integers.TryParse(digits, out long number) ? (int)Math.Min(number, int.MaxValue) : int.MaxValue;
    }

    private ReadOnlySpan<char> Skip(string characters)
    {
        int start = position;
        while (position < format.Length && characters.Contains(format[position]))
        {
            position++;
        }

        return format.AsSpan(start..position);
    }

    private bool Accept(char wanted)
    {
        bool found = position < format.Length && format[position] == wanted;
        if (found)
        {
            position++;
        }

        return found;
    }
}
