using BashSemantics.Engine.Execution;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Builtins;

/// <summary><c>bind</c>: there is no line editor, so it accepts bindings, which startup files set, and refuses to list any.</summary>
internal sealed class Bind() : Builtin(
    "bind [-lpsvPSVX] [-m keymap] [-f filename] [-q name] [-u name] [-r keyseq] [-x keyseq:shell-command] "
    + "[keyseq:readline-function or readline-command]")
{
    public override int Run(Invocation call)
    {
        call.Fail("warning: line editing not enabled");
        return !call.TryParseOptions("lpsvPSVXm:f:q:u:r:x:", out BuiltinOptions options) ? Status.Misuse
            : options.LastOf("lpvPVq") is not '\0' and char query ? call.Fail($"-{query}: not supported")
            : Status.Success;
    }
}

/// <summary><c>history</c>: the list is always empty, and what would add to it is refused.</summary>
internal sealed class History() : Builtin("history [-c] [-d offset] [n] or history -anrw [filename] or history -ps arg [arg...]")
{
    public override int Run(Invocation call)
    {
        if (!call.TryParseOptions("acd:npsrw", out BuiltinOptions options))
        {
            return Status.Misuse;
        }

        if ("anrw".Count(options.Has) > 1)
        {
            return call.Fail("cannot use more than one of -anrw");
        }

        return options.LastOf("nprsw") is not '\0' and char letter ? call.Fail($"-{letter}: not supported")
            : options.Value('d') is { } offset ? call.Fail($"{offset}: history position out of range")
            : Status.Of(options.Has('a') || call.TryOptionalInteger(0, out _));
    }
}

/// <summary><c>fc</c>: finds nothing to list, edit or run again.</summary>
internal sealed class Fc() : Builtin("fc [-e ename] [-lnr] [first] [last] or fc -s [pat=rep] [command]")
{
    public override int Run(Invocation call)
    {
        // In `fc -l -5` the number is an operand.
        call.Operands = call.Operands.TakeWhile(word => !Integers.TryParse(word, out _)).ToArray();
        return !call.TryParseOptions("e:lnrs", out BuiltinOptions options) ? Status.Misuse
            : options.Has('s') || options.Value('e') == "-" ? call.Fail("no command found")
            : Status.Success;
    }
}
