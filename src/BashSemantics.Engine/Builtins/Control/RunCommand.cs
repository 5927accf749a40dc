using BashSemantics.Engine.Execution;
using BashSemantics.Engine.State;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Builtins;

/// <summary><c>command</c>: runs a builtin or program, passing over functions, or says what a name would run.</summary>
internal sealed class RunCommand() : Builtin("command [-pVv] command [arg ...]")
{
    public override int Run(Invocation call)
    {
        LimitException.ProbeStack();
        if (!call.TryParseOptions("pvV", out BuiltinOptions options))
        {
            return Status.Misuse;
        }

        string? searchPath = options.Has('p') ? ProgramLocator.StandardPath : null;
        return call.Operands.Count == 0 ? Status.Success
            : searchPath is not null && call.Shell.Is(SetOptions.Restricted) ? call.Fail("-p: restricted")
            : options.LastOf("vV") is not '\0' and char form ? Describe(call, searchPath, verbose: form == 'V')
            : call.Shell.FindBuiltin(call.Operands[0]) is { } builtin
                ? new Invocation(call.Shell, builtin, call.Operands) { IsShielded = true }.Run()
            : ProgramRunner.Run(call.Shell, new ProgramRequest(call.Operands) { SearchPath = searchPath, ReplacesShell = call.IsFinal });
    }

    private static int Describe(Invocation call, string? searchPath, bool verbose)
    {
        bool foundAny = false;
        foreach (string name in call.Operands)
        {
            Meaning? meaning = Meaning.Of(call.Shell, name, searchPath: searchPath, absolute: verbose || call.Shell.Is(SetOptions.Posix))
                .FirstOrDefault();
            _ = meaning is not null ? call.WriteLine(verbose ? meaning.Sentence() : meaning.Reusable) : verbose ? call.Fail($"{name}: not found") : 0;
            foundAny |= meaning is not null;
        }

        return Status.Of(foundAny);
    }
}
