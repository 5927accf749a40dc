using BashSemantics.Engine.Execution;
using BashSemantics.Engine.Platform;
using BashSemantics.Engine.State;

namespace BashSemantics.Engine.Builtins;

/// <summary><c>source file [arguments]</c>: runs the file in this shell.</summary>
internal sealed class Source(string name) : Builtin($"{name} filename [arguments]")
{
    /// <summary>A few NULs are dropped; many mean that the file is no script.</summary>
    private const int MostNuls = 256;

    public override bool IsSpecial => true;

    public override int Run(Invocation call)
    {
        Shell shell = call.Shell;
        if (!call.TryParseOptions("p:", out BuiltinOptions options))
        {
            return Status.Misuse;
        }

        if (call.Operands.Count == 0)
        {
            return call.Misuse("filename argument required");
        }

        if (shell.Is(SetOptions.Restricted) && options.Has('p'))
        {
            return call.Fail("-p: restricted");
        }

        if (shell.Is(SetOptions.Restricted) && ProgramRunner.IsPath(shell.Platform, call.Operands[0]))
        {
            return call.Fail($"{call.Operands[0]}: restricted");
        }

        if (Locate(shell, call.Operands[0], options.Value('p')) is not { } path)
        {
            return Refuse(call, call.Fail($"{call.Operands[0]}: file not found"));
        }

        Errno error = shell.Runtime.Scripts.Read(shell, path, out string text);
        if (error == Errno.IsDirectory)
        {
            return call.Fail($"{path}: is a directory");
        }

        if (error != Errno.None)
        {
            shell.Report($"{path}: {error.Message()}");
            if (shell.Is(SetOptions.ErrExit) && shell.ErrorsIgnored == 0)
            {
                return shell.Jump(Flow.Exit, TrapRunner.OnFailure(shell, Status.Failure));
            }

            return Refuse(call, Status.Failure);
        }

        if (text.AsSpan().Count('\0') > MostNuls)
        {
            return call.Fail($"{path}: cannot execute binary file", Status.CannotExecute);
        }

        ArgumentList? arguments = call.Operands.Count > 1 ? call.Operands[1..] : (ArgumentList?)null;
        int status = Evaluator.Source(shell, path, text, arguments, out bool failed);
        return failed ? Refuse(call, status) : status;
    }

    private static int Refuse(Invocation call, int status) => call.EndIfPosixEvenInTest(status, isFatalUnderBuiltin: true);

    /// <param name="searchPath">That of <c>-p</c>, which rules out the working directory.</param>
    private static string? Locate(Shell shell, string file, string? searchPath)
    {
        if (ProgramRunner.IsPath(shell.Platform, file))
        {
            return file;
        }

        bool searches = searchPath is not null || (shell.Is(Shopt.SourcePath) && shell.Value("PATH") is { Length: > 0 });
        string[] candidates = searches ? ProgramRunner.Locator(shell, searchPath).Candidates(file) : [];
        string? found = Array.Find(
            candidates, path => shell.Files.CheckAccess(path, Access.Read) == Errno.None && !shell.Files.IsDirectory(path));
        return found ?? (shell.Is(SetOptions.Posix) || searchPath is not null ? null : file);
    }
}
