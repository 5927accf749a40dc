using BashSemantics.Engine.Execution;
using BashSemantics.Engine.Expansion;
using BashSemantics.Engine.Platform;
using BashSemantics.Engine.State;

namespace BashSemantics.Engine.Builtins;

/// <summary><c>pwd</c>: prints the path that <c>cd</c> took. Only if that leads nowhere does <c>-P</c> look for a new one.</summary>
internal sealed class Pwd() : Builtin("pwd [-LP]")
{
    public static bool IsPhysical(Shell shell, BuiltinOptions options) =>
        options.LastOf("LP") is not '\0' and char last ? last == 'P' : shell.Is(SetOptions.Physical);

    public static void ReportRemoved(Shell shell, string builtin) => shell.Output.Write(
        2, $"{builtin}: error retrieving current directory: getcwd: cannot access parent directories: {Errno.NoSuchFile.Message()}\n");

    public override int Run(Invocation call)
    {
        Shell shell = call.Shell;
        if (!call.TryParseOptions(OperatingSystem.IsWindows() ? "LPW" : "LP", out BuiltinOptions options))
        {
            return Status.Misuse;
        }

        string? path = IsPhysical(shell, options) ? WithoutLinks(shell) : shell.WorkingDirectory;
        if (path is null || (shell.Is(SetOptions.Posix) && !shell.Files.IsWorkingDirectory(path)))
        {
            path = shell.Files.FindDirectory();
            if (path is null)
            {
                ReportRemoved(shell, "pwd");
                return Status.Failure;
            }

            shell.WorkingDirectory = path;
        }

        if (options.Has('P') && shell.Is(SetOptions.Posix))
        {
            shell.Assign("PWD", path);
        }

        return call.WriteLine(options.Has('W') ? shell.Platform.Files.ToNativePath(path).Replace('\\', '/') : path);
    }

    private static string? WithoutLinks(Shell shell) =>
        shell.Platform.Files.RealPath(shell.WorkingDirectory, out string physical) == Errno.None ? physical : null;
}
