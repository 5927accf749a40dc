using BashSemantics.Engine.Expansion;
using BashSemantics.Engine.Platform;
using BashSemantics.Engine.State;
using BashSemantics.Engine.Syntax;

namespace BashSemantics.Engine.Execution;

/// <summary>The files that a shell runs before its commands, and a login shell after them.</summary>
internal sealed class StartupFiles
{
    public bool SkipsProfile { get; set; }

    /// <summary>What an interactive shell runs; null after <c>--norc</c>.</summary>
    public string? InteractiveFile { get; set; } = "~/.bashrc";

    public static void RunLogout(Shell shell)
    {
        // An `exit` in the file must not run it again.
        shell.SetFlag(Shopt.Login_Shell, false);
        TryRun(shell, "~/.bash_logout");
    }

    public void Run(Shell shell, bool isInteractive)
    {
        bool posix = shell.Is(SetOptions.Posix);
        if (shell.Is(Shopt.Login_Shell) && !SkipsProfile)
        {
            TryRun(shell, "/etc/profile");
            RunFirst(shell, posix ? ["~/.profile"] : ["~/.bash_profile", "~/.bash_login", "~/.profile"]);
        }

        if (isInteractive && !posix)
        {
            if (!shell.Is(Shopt.Login_Shell) && InteractiveFile is not null)
            {
                TryRun(shell, InteractiveFile);
            }
        }
        else if (isInteractive == posix && !shell.Is(SetOptions.Privileged)
            && shell.Value(posix ? "ENV" : "BASH_ENV") is { Length: > 0 } setting)
        {
            TryRun(shell, shell.Plans.Word(setting, WordContext.DoubleQuoted).Text(shell));
        }
    }

    private static void RunFirst(Shell shell, string[] names)
    {
        foreach (string name in names)
        {
            if (TryRun(shell, name))
            {
                return;
            }
        }
    }

    private static bool TryRun(Shell shell, string name)
    {
        string path = TildePlan.ExpandStart(shell, name);
        if (shell.Flow != Flow.None || shell.Runtime.Scripts.Read(shell, path, out string text) != Errno.None)
        {
            return false;
        }

        Evaluator.Source(shell, path, text, null, out _);
        return true;
    }
}
