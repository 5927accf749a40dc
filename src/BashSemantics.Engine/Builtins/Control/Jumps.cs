using BashSemantics.Engine.Execution;
using BashSemantics.Engine.Expansion;
using BashSemantics.Engine.State;
using BashSemantics.Engine.Syntax;

namespace BashSemantics.Engine.Builtins;

/// <summary><c>break [n]</c> and <c>continue [n]</c>.</summary>
internal sealed class LoopJump(string name) : Builtin($"{name} [n]")
{
    /// <summary>A count that is no number ends the shell, with this added to the last status.</summary>
    private const int FatalBit = 128;

    private readonly Flow flow = name == "break" ? Flow.Break : Flow.Continue;

    public override bool IsSpecial => true;

    public override int Run(Invocation call)
    {
        Shell shell = call.Shell;
        if (call.AsksForHelp)
        {
            return call.ShowHelp();
        }

        if (shell.LoopDepth == 0)
        {
            return shell.Is(SetOptions.Posix)
                ? Status.Success
                : call.Fail("only meaningful in a `for', `while', or `until' loop", Status.Success);
        }

        if (!call.TryOptionalInteger(fallback: 1, out long count))
        {
            return shell.Jump(Flow.Exit, shell.Status | FatalBit);
        }

        if (count <= 0)
        {
            shell.Jump(Flow.Break, shell.LoopDepth);
            return call.Fail($"{count}: loop count out of range");
        }

        return shell.Jump(flow, (int)Math.Min(count, shell.LoopDepth));
    }

    public override Shortcut? Specialize(ReadOnlySpan<Word> words, WordPlan[] plans) =>
        words.IsEmpty ? new OneLevel(name, flow) : null;

    private sealed class OneLevel(string name, Flow flow) : Shortcut
    {
        public override int TryRun(Shell shell)
        {
            if (shell.LoopDepth == 0)
            {
                return Declined;
            }

            shell.LastArgument = name;
            return shell.Jump(flow, 1);
        }
    }
}

/// <summary><c>return [n]</c></summary>
internal sealed class Return() : Builtin("return [n]")
{
    public override bool IsSpecial => true;

    public override int Run(Invocation call)
    {
        Shell shell = call.Shell;
        if (call.AsksForHelp)
        {
            return call.ShowHelp();
        }

        // In a trap, a bare return gives the status from before the trap.
        int last = shell.Trap is { Number: not TrapTable.Debug } trap ? trap.StatusBefore : shell.Status;
        int status = call.TryOptionalInteger(last, out long given) ? (byte)given : Status.Misuse;
        return CanReturn(shell)
            ? shell.Jump(Flow.Return, status)
            : call.EndIfPosix(call.Fail("can only `return' from a function or sourced script", Status.Misuse));
    }

    public override Shortcut? Specialize(ReadOnlySpan<Word> words, WordPlan[] plans) => plans switch
    {
        [] => new Quick(null),
        [{ IsOneField: true, Constant: not null } constant] => new Quick(constant),
        _ => null,
    };

    private static bool CanReturn(Shell shell) => shell.Frame is { Kind: not FrameKind.Script } || shell.InShellSubstitutions > 0;

    private sealed class Quick(WordPlan? constant) : Shortcut
    {
        public override int TryRun(Shell shell)
        {
            long status = shell.Status;
            if (!CanReturn(shell) || shell.Trap is not null || constant?.Value(shell).TryGetInteger(out status) == false)
            {
                return Declined;
            }

            shell.LastArgument = constant?.Constant ?? "return";
            return shell.Jump(Flow.Return, (byte)status);
        }
    }
}

/// <summary><c>exit [n]</c>, and <c>logout [n]</c> for a login shell.</summary>
internal sealed class Exit(string name) : Builtin($"{name} [n]")
{
    public override bool IsSpecial => name == "exit";

    public override int Run(Invocation call)
    {
        Shell shell = call.Shell;
        if (call.AsksForHelp)
        {
            return call.ShowHelp();
        }

        if (name == "logout" && !shell.Is(Shopt.Login_Shell))
        {
            return call.Fail("not login shell: use `exit'");
        }

        int last = shell.Trap is { Number: TrapTable.Exit } trap ? trap.StatusBefore : shell.Status;
        int status = call.TryOptionalInteger(last, out long given) ? (byte)given : Status.Misuse;

        if (shell.Is(Shopt.Login_Shell) && !shell.IsSubshell)
        {
            StartupFiles.RunLogout(shell);
        }

        // The trap runs here, where `f() { local dir; trap 'rm -r "$dir"' EXIT; exit; }` still has its local.
        return shell.Jump(Flow.Exit, TrapRunner.OnExit(shell, status));
    }
}
