using BashSemantics.Engine.Execution;

namespace BashSemantics.Engine.Builtins;

/// <summary><c>bind</c>: there is no line editor, so it accepts bindings, which startup files set, and refuses to list any.</summary>
internal sealed class Bind() : Builtin(
    "bind [-lpsvPSVX] [-m keymap] [-f filename] [-q name] [-u name] [-r keyseq] [-x keyseq:shell-command] "
    + "[keyseq:readline-function or readline-command]")
{
    public override int Run(Invocation call)
    {
        call.Fail("warning: line editing not enabled");
        if (!call.TryParseOptions("lpsvPSVXm:f:q:u:r:x:", out BuiltinOptions options))
        {
            return Status.Misuse;
        }

        return options.LastOf("lpvPVq") is not '\0' and char query ? call.Fail($"-{query}: not supported") : Status.Success;
    }
}
