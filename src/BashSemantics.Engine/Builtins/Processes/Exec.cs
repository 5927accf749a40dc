using BashSemantics.Engine.Execution;
using BashSemantics.Engine.Platform;
using BashSemantics.Engine.State;

namespace BashSemantics.Engine.Builtins;

/// <summary><c>exec</c>: keeps its redirections, or runs a program in the shell's place. It ends the script, never the host.</summary>
internal sealed class Exec() : Builtin("exec [-cl] [-a name] [command [argument ...]] [redirection ...]")
{
    public override bool IsSpecial => true;

    public override bool MayReplaceShell => true;

    public override int Run(Invocation call)
    {
        Shell shell = call.Shell;
        if (!call.TryParseOptions("cla:", out BuiltinOptions options))
        {
            return Status.Misuse;
        }

        shell.KeepsRedirections = true;
        if (call.Operands.Count == 0)
        {
            return Status.Success;
        }

        if (shell.Is(SetOptions.Restricted))
        {
            return call.Fail("restricted");
        }

        int status = Replace(call, options);
        return shell.Flow == Flow.None && (shell.IsSubshell || !shell.Is(Shopt.ExecFail)) ? shell.Jump(Flow.Exit, status) : status;
    }

    private static int Replace(Invocation call, BuiltinOptions options)
    {
        Shell shell = call.Shell;
        string name = call.Operands[0];
        if (ProgramRunner.Find(shell, name) is null)
        {
            return call.Fail($"{name}: not found", Status.NotFound);
        }

        string path = ProgramRunner.IsPath(shell.Platform, name) ? shell.Files.FullPath(name) : name;
        int status = ProgramRunner.Run(shell, new((string[])[path, .. call.Operands[1..]])
        {
            ReplacesShell = true,
            ArgumentZero = (options.Has('l') ? "-" : "") + (options.Value('a') ?? name),
            ClearsEnvironment = options.Has('c'),
            KeepsShellLevel = !shell.IsSubshell,
        });
        if (status == Status.CannotExecute && shell.Flow == Flow.None && !ProgramRunner.Locator(shell).IsExecutable(path))
        {
            call.Fail($"{path}: cannot execute: {(shell.Files.IsDirectory(path) ? Errno.IsDirectory : Errno.PermissionDenied).Message()}");
        }

        return status;
    }
}
