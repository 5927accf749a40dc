using System.Text;
using BashSemantics.Engine.Execution;
using BashSemantics.Engine.Expansion;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Builtins;

/// <summary>Applies a format to the arguments that follow it, again and again while any are left.</summary>
/// <param name="streams">Whether long output may be written on the way.</param>
/// <param name="scratch">Where the output starts; it moves to the heap if it outgrows that.</param>
internal ref struct FormatPrinter(Invocation call, bool streams, Span<char> scratch)
{
    private const int LongestHeld = 8 << 10;

    /// <summary>The two arguments of <c>%(...)T</c> that are no times.</summary>
    private const long Now = -1, ShellStart = -2;

    private Span<char> buffer = scratch;
    private int length, written, next = 1;
    private bool stopped;

    public readonly ReadOnlySpan<char> Output => buffer[..length];

    public int ExitStatus { get; private set; }

    public void Print(PrintfFormat format)
    {
        int start;
        do
        {
            start = next;
            for (int i = 0; i < format.Pieces.Length && !stopped; i++)
            {
                Print(format.Pieces[i]);
            }

            if (streams && length > LongestHeld)
            {
                ExitStatus |= call.Write(Output);
                written += length;
                length = 0;
                stopped |= call.Shell.Process.FatalSignal != 0;
            }
        }
        while (next > start && next < call.Operands.Count && !stopped);
    }

    private void Print(in FormatPiece piece)
    {
        ReportMissingDigits(piece.Source);
        Append(piece.Text);
        if (piece.Error is not null)
        {
            ExitStatus = Fail(piece.Error);
            stopped = true;
        }

        if (piece.Warning is not null)
        {
            Fail($"warning: {piece.Warning}");
            Append("%");
        }

        FormatSpec spec = piece.Spec;
        if (spec.Conversion == '\0')
        {
            return;
        }

        if (piece.TakesWidth)
        {
            int width = TakeSize();
            spec = spec with { Width = Math.Abs(width), LeftAlign = spec.LeftAlign || width < 0 };
        }

        if (piece.TakesPrecision)
        {
            spec = spec with { Precision = Math.Max(-1, TakeSize()) };
        }

        if (call.Shell.Punctuation is { } punctuation)
        {
            spec = spec with { Punctuation = punctuation };
        }

        Convert(spec, piece.TimeFormat);
    }

    private void Convert(in FormatSpec spec, string? timeFormat)
    {
        call.Shell.Limits.CheckString(spec.Conversion is 's' or 'b' or 'q' or 'Q' ? spec.Width : Math.Max(spec.Width, spec.Precision));
        switch (spec.Conversion)
        {
            case 's' or 'b' or 'q' or 'Q' or 'c' or 'T':
                string text = timeFormat is null ? TakeText(spec) : TakeTime(timeFormat);
                bool isCut = spec.Precision >= 0 && spec.Precision < text.Length && spec.Conversion is not ('Q' or 'c');
                AppendPadded(isCut ? text.AsSpan(0, spec.Precision) : text, spec);
                break;
            case 'd' when spec is { Precision: < 0, Plus: false, Space: false, Groups: false } && IsNextPlain(signAllowed: !spec.ZeroPad):
                AppendPadded(Take(), spec, spec is { ZeroPad: true, LeftAlign: false } ? '0' : ' ');
                break;
            case 'd' or 'i' or 'o' or 'u' or 'x' or 'X':
                Append(NumberFormat.Integer(TakeInteger(unsigned: spec.Conversion is not ('d' or 'i')), spec));
                break;
            case 'n':
                AssignLength(Take());
                break;
            default:
                AppendFloat(Take(), spec);
                break;
        }
    }

    private void AssignLength(string name)
    {
        if (name.Length > 0)
        {
            ExitStatus |= Identifiers.IsValid(name)
                ? Status.Of(call.Shell.Assign(name, new Scalar(written + length)))
                : call.InvalidName(name);
        }
    }

    private void AppendFloat(string argument, in FormatSpec spec)
    {
        string number = CharacterCode(argument) is long code ? Integers.ToText(code) : argument;
        string text = NumberFormat.LongDouble(number, spec, out int used);
        Append(text);
        if (used < number.Length)
        {
            ReportInvalid(number);
        }
        else if (text.Contains("inf", StringComparison.OrdinalIgnoreCase) && !number.Contains("inf", StringComparison.OrdinalIgnoreCase))
        {
            ReportOutOfRange(number);
        }
    }

    private string TakeTime(string format)
    {
        long time = next < call.Operands.Count ? TakeInteger(unsigned: false) : Now;
        return PromptExpansion.FormatTime(call.Shell, format, time switch
        {
            Now => DateTimeOffset.UtcNow.ToUnixTimeSeconds(),
            ShellStart => call.Shell.SecondsOrigin,
            _ => time,
        });
    }

    private string TakeText(in FormatSpec spec)
    {
        string text = Take();
        switch (spec.Conversion)
        {
            case 'b':
                ReportMissingDigits(text);
                var decoded = new StringBuilder();
                stopped = !BackslashEscapes.Decode(text, EscapeDialect.Argument, call.Shell.LacksUnicode, decoded);
                return decoded.ToString();
            case 'q' or 'Q':
                string kept = spec is { Conversion: 'Q', Precision: >= 0 } ? text[..Math.Min(text.Length, spec.Precision)] : text;
                return Quoting.WithBackslashes(kept, call.Shell.UsesBytes);
            case 'c':
                return text.Length == 0 ? "\0" : text[..1];
            default:
                return text;
        }
    }

    /// <summary>Bash writes its output by lines, so those that are complete come before the message.</summary>
    private int Fail(string message)
    {
        int complete = streams ? Output.LastIndexOf('\n') + 1 : 0;
        call.Write(Output[..complete]);
        Output[complete..].CopyTo(buffer);
        length -= complete;
        written += complete;
        return call.Fail(message);
    }

    private void ReportMissingDigits(string? text)
    {
        for (int i = 0; i + 1 < text?.Length; i++)
        {
            if (text[i] == '\\' && text[++i] is 'x' or 'u' or 'U' && !(i + 1 < text.Length && char.IsAsciiHexDigit(text[i + 1])))
            {
                Fail($"missing {(text[i] == 'x' ? "hex" : "unicode")} digit for \\{text[i]}");
            }
        }
    }

    private string Take() => next++ < call.Operands.Count ? call.Operands[next - 1] : "";

    /// <summary>Whether the next argument is a number written as <c>%d</c> would write it.</summary>
    private readonly bool IsNextPlain(bool signAllowed) =>
        next < call.Operands.Count && Integers.TryParseCanonical(call.Operands[next], out long number) && (signAllowed || number >= 0);

    private int TakeSize() => (int)Math.Clamp(TakeInteger(unsigned: false), -int.MaxValue, int.MaxValue);

    private long TakeInteger(bool unsigned)
    {
        string text = Take();
        if (Integers.TryParseCanonical(text, out long plain) || text.Length == 0)
        {
            return plain;
        }

        return CharacterCode(text) ?? ParseInteger(text, unsigned);
    }

    /// <summary>As C reads a number: hex, octal or decimal, as far as it goes, and clamped to the range.</summary>
    private long ParseInteger(string text, bool unsigned)
    {
        ReadOnlySpan<char> digits = text.AsSpan().TrimStart(" \t\n\v\f\r");
        bool negative = digits is ['-', ..];
        if (digits is ['-' or '+', ..])
        {
            digits = digits[1..];
        }

        int radix = digits switch { ['0', 'x' or 'X', _, ..] => 16, ['0', ..] => 8, _ => 10 };
        int first = radix == 16 ? "0x".Length : 0, end = first;
        ulong mostSigned = negative ? 1UL << 63 : long.MaxValue;
        UInt128 magnitude = 0, most = unsigned ? ulong.MaxValue : mostSigned;
        for (; end < digits.Length && Integers.DigitValue(digits[end]) < radix; end++)
        {
            magnitude = UInt128.Min((magnitude * (uint)radix) + (uint)Integers.DigitValue(digits[end]), most + 1);
        }

        if (end < digits.Length || end == first)
        {
            ReportInvalid(text);
        }
        else if (magnitude > most)
        {
            ReportOutOfRange(text);
        }

        if (magnitude > most)
        {
            return (long)(ulong)most;
        }

        return negative ? -(long)(ulong)magnitude : (long)(ulong)magnitude;
    }

    private void ReportInvalid(string number)
    {
        string kind = number switch { ['0', 'x', ..] => "hex ", ['0', >= '0' and <= '9', ..] => "octal ", _ => "" };
        ExitStatus = Fail($"{number}: invalid {kind}number");
    }

    private void ReportOutOfRange(string number) => Fail($"warning: {number}: Numerical result out of range");

    /// <summary>The number that <c>'a</c> stands for.</summary>
    private readonly long? CharacterCode(string text)
    {
        if (text is not ['\'' or '"', ..])
        {
            return null;
        }

        if (text.Length == 1)
        {
            return 0;
        }

        int code = ByteString.Decode(text.AsSpan(1), out _);
        return call.Shell.UsesBytes || ByteString.IsInvalidByte(code) ? text[1] : code;
    }

    private void AppendPadded(ReadOnlySpan<char> text, in FormatSpec spec, char fill = ' ')
    {
        int padding = Math.Max(0, spec.Width - text.Length);
        Span<char> field = Reserve(padding + text.Length);
        foreach (ref char c in field.Slice(spec.LeftAlign ? text.Length : 0, padding))
        {
            c = fill;
        }

        text.CopyTo(spec.LeftAlign ? field : field[padding..]);
    }

    private void Append(ReadOnlySpan<char> text) => text.CopyTo(Reserve(text.Length));

    private Span<char> Reserve(int count)
    {
        if (length + (long)count > buffer.Length)
        {
            call.Shell.Limits.CheckString((long)length + count);
            char[] larger = new char[Math.Max(length + count, buffer.Length * 2)];
            Output.CopyTo(larger);
            buffer = larger;
        }

        length += count;
        return buffer.Slice(length - count, count);
    }
}
