using BashSemantics.Engine.Execution;
using BashSemantics.Engine.Expansion;
using BashSemantics.Engine.Platform;
using BashSemantics.Engine.State;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Builtins;

/// <summary><c>cd</c>: changes this shell's directory, never the process's.</summary>
internal sealed class Cd() : Builtin("cd [-L|[-P [-e]] [-@]] [dir]")
{
    /// <summary>Changes directory as <c>cd</c> does with these operands, and reports a failure in the name of the call.</summary>
    public static int Change(Invocation call, ArraySegment<string> operands, BuiltinOptions options = default)
    {
        Shell shell = call.Shell;
        bool physical = Pwd.IsPhysical(shell, options);
        if (shell.Is(SetOptions.Restricted))
        {
            return call.Fail("restricted");
        }

        return operands switch
        {
            [] => shell.Value("HOME") is { } home ? Search(call, home, physical) : call.Fail("HOME not set"),
            ["-"] => shell.Value("OLDPWD") is { } previous ? Search(call, previous, physical, prints: true) : call.Fail("OLDPWD not set"),
            [string directory] => Search(call, directory, physical),
            _ => call.Fail("too many arguments"),
        };
    }

    public override int Run(Invocation call)
    {
        if (call.Shell.Is(SetOptions.Restricted))
        {
            return call.Fail("restricted");
        }

        if (!call.TryParseOptions("LPe", out BuiltinOptions options))
        {
            return Status.Misuse;
        }

        int status = Change(call, call.Operands, options);
        return options.Has('e') && options.Has('P') && call.Shell.Files.FindDirectory() is null ? Status.Failure : status;
    }

    private static int Search(Invocation call, string operand, bool physical, bool prints = false)
    {
        Shell shell = call.Shell;
        string? previous = shell.Value("PWD"), shown = prints ? operand : null;
        if (EnterOnCdPath(shell, operand, physical) is { } folder)
        {
            if (folder.Length > 0)
            {
                shown = physical ? $"{folder.TrimEnd('/')}/{operand}" : shell.WorkingDirectory;
            }
        }
        else if (Enter(shell, operand, physical) is not Errno.None and Errno error)
        {
            if (!shell.Is(Shopt.Cdable_Vars) || shell.Value(operand) is not { } named || Enter(shell, named, physical) != Errno.None)
            {
                return call.Fail($"{Quoting.ForMessage(operand, shell.UsesBytes)}: {error.Message()}");
            }

            shown = named;
        }

        if (shown is not null)
        {
            call.WriteLine(shown);
        }

        return Record(shell, previous);
    }

    /// <summary>Returns the entry of <c>CDPATH</c> that led there, if one did.</summary>
    private static string? EnterOnCdPath(Shell shell, string operand, bool physical)
    {
        if (shell.Platform.Files.RootLength(operand) > 0 || StartsWithDots(operand) || shell.Value("CDPATH") is not { } search)
        {
            return null;
        }

        return Array.Find(
            shell.Platform.EnvironmentForm.SplitSearchPath(search),
            folder => Enter(shell, folder.Length == 0 ? operand : $"{folder.TrimEnd('/')}/{operand}", physical) == Errno.None);
    }

    private static bool StartsWithDots(string path) => path.Split(PathText.Separators.ToArray())[0] is "." or "..";

    private static int Record(Shell shell, string? previous)
    {
        bool recorded = shell.Assign("OLDPWD", previous ?? "");
        if (recorded && previous is null)
        {
            shell.Variables.Own(shell.Variables[Name.Of("OLDPWD")]!).Set((string?)null);
        }

        return Status.Of(recorded & shell.Assign("PWD", shell.WorkingDirectory));
    }

    private static Errno Enter(Shell shell, string path, bool physical)
    {
        path = shell.Platform.Files.ToLogicalPath(path.Length == 0 ? "." : path);
        string? logical = physical ? null : LogicalDirectory(shell, path);
        if (logical is null && !physical && shell.Is(SetOptions.Posix) && shell.Files.IsDirectory(path))
        {
            return Errno.NoSuchFile;
        }

        if (shell.Files.ChangeDirectory(logical ?? path) is not Errno.None and Errno error)
        {
            return error;
        }

        string? entered = logical ?? shell.Files.FindDirectory();
        if (entered is null)
        {
            Pwd.ReportRemoved(shell, "cd");
        }

        shell.WorkingDirectory = entered ?? WholePath(shell, path);
        return Errno.None;
    }

    /// <summary>The whole path with its links kept, if that is a directory.</summary>
    private static string? LogicalDirectory(Shell shell, string path) =>
        WithoutDots(shell, WholePath(shell, path)) is { } logical && shell.Files.IsDirectory(logical) ? logical : null;

    private static string WholePath(Shell shell, string path) =>
        shell.Platform.Files.RootLength(path) > 0 ? path : $"{shell.WorkingDirectory.TrimEnd('/')}/{path}";

    /// <summary>Takes <c>..</c> to mean the previous name, not the parent of a link's target. Null if that name is no directory.</summary>
    private static string? WithoutDots(Shell shell, string path)
    {
        int rootLength = shell.Platform.Files.RootLength(path);

        // POSIX keeps exactly two leading slashes.
        string root = rootLength == 1 && path is ['/', '/'] or ['/', '/', not '/', ..] ? "//" : path[..rootLength];
        List<string> names = [];
        foreach (string name in path[root.Length..].Split('/', StringSplitOptions.RemoveEmptyEntries))
        {
            if (name == ".." && names.Count > 0)
            {
                if (!shell.Files.IsDirectory(root + string.Join('/', names)))
                {
                    return null;
                }

                names.RemoveAt(names.Count - 1);
            }
            else if (name == ".." && root is [_, ':', ..])
            {
                // Windows' drives lie in the root.
                root = "/";
            }
            else if (name is not ("." or ".."))
            {
                names.Add(name);
            }
        }

        return shell.Platform.Files.ToLogicalPath(root + string.Join('/', names));
    }
}
