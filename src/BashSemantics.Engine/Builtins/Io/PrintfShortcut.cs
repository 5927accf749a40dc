using System.Runtime.CompilerServices;
using BashSemantics.Engine.Execution;
using BashSemantics.Engine.Expansion;
using BashSemantics.Engine.State;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Builtins;

/// <summary><c>printf [-v name] format ...</c>, where the format is written out, with only <c>%s</c> and <c>%d</c>.</summary>
internal sealed class PrintfShortcut(Printf builtin, WordList words, Name? target, FormatPiece[] pieces) : Shortcut
{
    private const int LongestOutput = 256, NoFit = -1;
    private readonly int firstArgument = target is null ? 2 : 4;

    public static PrintfShortcut? For(Printf builtin, WordPlan[] plans)
    {
        Name? target = null;
        ReadOnlySpan<WordPlan> operands = plans;
        if (operands is [{ OnlyField: "-v" }, { OnlyField: { } name }, ..] && Identifiers.IsValid(name))
        {
            target = Name.Of(name);
            operands = operands[2..];
        }

        if (operands is not [{ OnlyField: { } format and not ['-', ..] }, ..] || PrintfFormat.WithoutCodes(format) is not { } parsed
            || !Array.TrueForAll(parsed.Pieces, IsPlain))
        {
            return null;
        }

        return new PrintfShortcut(builtin, new WordList([new LiteralPlan("printf", quoted: true), .. plans]), target, parsed.Pieces);
    }

    [SkipLocalsInit]
    public override int TryRun(Shell shell)
    {
        ArraySegment<string> fields = words.Expand(shell);
        Span<char> buffer = stackalloc char[LongestOutput];
        int length = Format(fields.Array!, fields.Count, buffer);
        int status = length == NoFit ? new Invocation(shell, builtin, fields).Run() : Deliver(shell, buffer[..length]);
        shell.LastArgument = fields.Array![fields.Count - 1];
        return status;
    }

    private static bool IsPlain(FormatPiece piece) =>
        piece is { Error: null, Warning: null, TakesWidth: false, TakesPrecision: false }
        && piece.Spec is { Conversion: '\0' } or { Conversion: 's' or 'd', Precision: < 0, Plus: false, Space: false, Groups: false };

    private int Deliver(Shell shell, ReadOnlySpan<char> output)
    {
        if (target is null)
        {
            return Invocation.Write(shell, "printf", output);
        }

        shell.CommandName = "printf";
        bool assigned = shell.Assign(target, output.ToString());
        shell.CommandName = null;
        return Status.Of(assigned);
    }

    /// <summary>The length of the output. It is <see cref="NoFit"/> too if the arguments do not fill the format exactly once.</summary>
    private int Format(string[] fields, int count, Span<char> buffer)
    {
        int length = 0, next = firstArgument;
        foreach (ref readonly FormatPiece piece in pieces.AsSpan())
        {
            FormatSpec spec = piece.Spec;
            if (spec.Conversion != '\0' && next == count)
            {
                return NoFit;
            }

            string argument = spec.Conversion == '\0' ? "" : fields[next++];
            bool isNumber = spec.Conversion == 'd', hasZeros = isNumber && spec is { ZeroPad: true, LeftAlign: false };
            int padding = Math.Max(0, spec.Width - argument.Length);
            if ((long)length + piece.Text.Length + padding + argument.Length > buffer.Length
                || (isNumber && !(Integers.TryParseCanonical(argument, out long number) && (number >= 0 || !hasZeros))))
            {
                return NoFit;
            }

            length = Append(buffer, length, piece.Text);
            length = Pad(buffer, length, spec.LeftAlign ? 0 : padding, hasZeros ? '0' : ' ');
            length = Append(buffer, length, argument);
            length = Pad(buffer, length, spec.LeftAlign ? padding : 0, ' ');
        }

        return next == count ? length : NoFit;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Append(Span<char> buffer, int length, string text)
    {
        foreach (char c in text)
        {
            buffer[length++] = c;
        }

        return length;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Pad(Span<char> buffer, int length, int count, char fill)
    {
        for (int i = 0; i < count; i++)
        {
            buffer[length++] = fill;
        }

        return length;
    }
}
