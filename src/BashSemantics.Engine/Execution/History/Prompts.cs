using BashSemantics.Engine.Expansion;
using BashSemantics.Engine.State;

namespace BashSemantics.Engine.Execution;

/// <summary>What an interactive shell does before it reads a line.</summary>
internal static class Prompts
{
    public static void RunCommands(Shell shell)
    {
        (int status, string lastArgument) = (shell.Status, shell.LastArgument);
        foreach (string command in VariableLookup.ValuesOf(shell.Find("PROMPT_COMMAND")).ToArray())
        {
            IgnoringErrors(() => Evaluator.Run(shell, command, "PROMPT_COMMAND", shell.Line));
            (shell.Status, shell.LastArgument) = (status, lastArgument);
        }
    }

    public static void Show(Shell shell, string variable)
    {
        int status = shell.Status;
        shell.IsPrompting = true;
        IgnoringErrors(() => shell.Output.Write(2, PromptExpansion.Expand(shell, shell.Value(variable) ?? "")
            .Replace("\u0001", "", StringComparison.Ordinal)
            .Replace("\u0002", "", StringComparison.Ordinal)));
        shell.IsPrompting = false;
        shell.Status = status;
        shell.Output.Flush();
    }

    private static void IgnoringErrors(Action action)
    {
        try
        {
            action();
        }
        catch (ShellAbortException abort) when (abort.Scope != AbortScope.Shell)
        {
            // It has been reported, and the next command is still read.
        }
    }
}
