using BashSemantics.Engine.Execution;
using BashSemantics.Engine.Platform;
using BashSemantics.Engine.State;

namespace BashSemantics.Engine.Hosting;

/// <summary>Chooses how a shell on Windows spells its paths.</summary>
internal static class PathStyles
{
    /// <summary>The environment variable that names the style, where no parameter does.</summary>
    public const string Variable = "BASHSEM_PATHS";

    private static readonly string[] PathVariables = ["PWD", "OLDPWD", "HOME", "TMPDIR"];

    public static PathStyle Parse(string? name) =>
        nameof(PathStyle.Posix).Equals(name, StringComparison.OrdinalIgnoreCase) ? PathStyle.Posix : PathStyle.Windows;

    public static PathStyle Of(Shell shell) =>
        shell.Platform == shell.Platform.WithPathStyle(PathStyle.Windows) ? PathStyle.Windows : PathStyle.Posix;

    public static void Apply(Shell shell, PathStyle style)
    {
        if (shell.Platform.WithPathStyle(style) != shell.Platform)
        {
            shell.Files.UsePathStyle(style);
            Respell(shell);
        }
    }

    /// <summary>Puts the paths that the shell itself provides into its style.</summary>
    public static void Respell(Shell shell)
    {
        IFileSystem disk = shell.Platform.Files;
        shell.WorkingDirectory = disk.ToLogicalPath(shell.WorkingDirectory);
        foreach (Name name in PathVariables.Select(Name.Of))
        {
            if (shell.Variables[name] is { Text: { } path } variable && !variable.Has(VariableFlags.ReadOnly | VariableFlags.Array)
                && disk.RootLength(path) > 0 && disk.ToLogicalPath(path) is var spelled && spelled != path)
            {
                shell.Variables.Own(variable).Set(spelled);
            }
        }
    }
}
