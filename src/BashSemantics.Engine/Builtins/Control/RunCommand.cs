using BashSemantics.Engine.Execution;
using BashSemantics.Engine.State;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Builtins;

/// <summary><c>command</c>: runs a builtin or program, passing over functions, or says what a name would run.</summary>
internal sealed class RunCommand() : Builtin("command [-pVv] command [arg ...]")
{
    public override bool MayReplaceShell => true;

    public override bool IsPrefix => true;

    public override int Run(Invocation call)
    {
        LimitException.ProbeStack();
        if (!call.TryParseOptions("pvV", out BuiltinOptions options))
        {
            return Status.Misuse;
        }

        if (call.Operands.Count == 0)
        {
            return Status.Success;
        }

        if (options.Has('p') && call.Shell.Is(SetOptions.Restricted))
        {
            return call.Fail("-p: restricted");
        }

        string? searchPath = options.Has('p') ? ProgramLocator.StandardPath : null;
        if (options.Has('v') || options.Has('V'))
        {
            return Describe(call, searchPath, verbose: options.LastOf("vV") == 'V');
        }

        bool isMocked = call.Shell.Runtime.Policy?.FindMock(call.Operands[0]) is not null;
        return !isMocked && call.Shell.FindBuiltin(call.Operands[0]) is { } builtin
            ? RunShielded(call, builtin)
            : ProgramRunner.Run(call.Shell, new ProgramRequest(call.Operands) { SearchPath = searchPath, ReplacesShell = call.IsFinal });
    }

    private int RunShielded(Invocation call, Builtin builtin)
    {
        bool wasShielded = call.Shell.IsShielded, wasTested = call.Shell.IsInTestedBuiltin;
        call.Shell.IsInTestedBuiltin = call.Shell.ErrorsIgnored > 0;
        call.Shell.IsShielded = true;
        try
        {
            return new Invocation(call.Shell, builtin, call.Operands) { Runner = this, HasScope = call.HasScope }.Run();
        }
        finally
        {
            call.Shell.IsShielded = wasShielded;
            call.Shell.IsInTestedBuiltin = wasTested;
        }
    }

    private static int Describe(Invocation call, string? searchPath, bool verbose)
    {
        bool absolute = verbose || call.Shell.Is(SetOptions.Posix), foundAny = false;
        foreach (string name in call.Operands)
        {
            if (Meaning.Of(call.Shell, name, searchPath: searchPath, absolute: absolute).FirstOrDefault() is { } meaning)
            {
                call.WriteLine(verbose ? meaning.Sentence() : meaning.Reusable);
                foundAny = true;
            }
            else if (verbose)
            {
                call.Fail($"{name}: not found");
            }
        }

        return Status.Of(foundAny);
    }
}
