using BashSemantics.Engine.Execution;
using BashSemantics.Engine.Platform;
using BashSemantics.Engine.State;

namespace BashSemantics.Engine.Hosting;

internal static class HostDirectory
{
    public static Name Current { get; } = Name.Of("PWD");

    /// <summary>As <c>cd</c> to an absolute path, but <c>OLDPWD</c> stays.</summary>
    public static bool TryEnter(Shell shell, string path)
    {
        if (shell.Files.ChangeDirectory(path) != Errno.None)
        {
            return false;
        }

        Record(shell, path);
        return true;
    }

    /// <summary>Sets the name by which the shell knows the directory that it is in.</summary>
    public static void Record(Shell shell, string path)
    {
        path = shell.Platform.Files.ToLogicalPath(path);
        shell.WorkingDirectory = path;
        if (shell.Variables[Current]?.Has(VariableFlags.ReadOnly | VariableFlags.Array) != true)
        {
            shell.Variables.Bind(0, Current).Set(path);
        }
    }

    public static void Enter(Shell shell, string path)
    {
        if (!TryEnter(shell, path))
        {
            throw new HostException(HostError.NotFound, $"Cannot find the directory '{shell.Platform.Files.ToNativePath(path)}'.");
        }
    }
}
