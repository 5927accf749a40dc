using BashSemantics.Engine.Execution;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Builtins;

/// <summary><c>umask</c>: prints or sets the permissions that new files lack.</summary>
internal sealed class Umask() : Builtin("umask [-p] [-S] [mode]")
{
    private const int Everything = 0b111_111_111, Execute = 0b001_001_001, LargestMode = 0b111_111_111_111;

    public override int Run(Invocation call)
    {
        if (!call.TryParseOptions("pS", out BuiltinOptions options))
        {
            return Status.Misuse;
        }

        int mask = (int)call.Shell.Files.Umask;
        if (call.Operands.Count == 0)
        {
            string command = options.Has('S') ? "umask -S" : "umask";
            string shown = options.Has('S') ? Symbolic(mask) : Convert.ToString(mask, 8).PadLeft(4, '0');
            return call.WriteLine(options.Has('p') ? $"{command} {shown}" : shown);
        }

        string mode = call.Operands[0];
        if ((mode is [>= '0' and <= '9', ..] ? ApplyOctal(mode, ref mask) : ApplySymbolic(mode, ref mask)) is { } error)
        {
            return call.Fail(error);
        }

        call.Shell.Files.Umask = (UnixFileMode)(mask & Everything);
        return options.Has('S') ? call.WriteLine(Symbolic(mask)) : Status.Success;
    }

    private static string Symbolic(int mask) => $"u={Allowed(mask >> 6)},g={Allowed(mask >> 3)},o={Allowed(mask)}";

    private static string Allowed(int mask) => string.Concat("rwx".Where((_, index) => (mask & (0b100 >> index)) == 0));

    /// <summary>Returns the error, if any.</summary>
    private static string? ApplyOctal(string mode, ref int mask)
    {
        mask = 0;
        foreach (char digit in mode)
        {
            mask = (mask * 8) + Integers.DigitValue(digit);
            if (digit is < '0' or > '7' || mask > LargestMode)
            {
                return $"{mode}: octal number out of range";
            }
        }

        return null;
    }

    /// <summary>Returns the error, if any. The modes are those of <c>chmod</c>, where <c>s</c> and <c>t</c> mean nothing.</summary>
    private static string? ApplySymbolic(string mode, ref int mask)
    {
        int initial = ~mask & Everything;
        int executeIfAny = (initial & Execute) == 0 ? 0 : Execute;
        ReadOnlySpan<int> meanings =
            [Execute << 2, Execute << 1, Execute, executeIfAny, 0, 0, ForAll(initial >> 6), ForAll(initial >> 3), ForAll(initial)];
        for (ReadOnlySpan<char> rest = mode; ; rest = rest[1..])
        {
            int who = TakeBits(ref rest, "ugoa", [0b111_000_000, 0b111_000, 0b111, Everything]) is not 0 and int named ? named : Everything;
            if (rest is not ['+' or '-' or '=', ..])
            {
                return $"`{(rest.IsEmpty ? '\0' : rest[0])}': invalid symbolic mode operator";
            }

            while (rest is [('+' or '-' or '=') and char operation, ..])
            {
                rest = rest[1..];
                int permissions = who & TakeBits(ref rest, "rwxXstugo", meanings);
                mask = operation switch
                {
                    '+' => mask & ~permissions,
                    '-' => mask | permissions,
                    _ => (mask | who) & ~permissions,
                };
            }

            if (rest is not [',', ..])
            {
                return rest.IsEmpty ? null : $"`{rest[0]}': invalid symbolic mode character";
            }
        }
    }

    /// <summary>The lowest three bits, for user, group and others alike.</summary>
    private static int ForAll(int permissions) => (permissions & 0b111) * Execute;

    private static int TakeBits(ref ReadOnlySpan<char> text, string letters, scoped ReadOnlySpan<int> bits)
    {
        int taken = 0;
        for (; !text.IsEmpty && letters.IndexOf(text[0], StringComparison.Ordinal) is >= 0 and int index; text = text[1..])
        {
            taken |= bits[index];
        }

        return taken;
    }
}
