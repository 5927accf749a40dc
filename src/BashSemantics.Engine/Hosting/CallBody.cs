using BashSemantics.Engine.Execution;
using BashSemantics.Engine.Platform;
using BashSemantics.Engine.State;
using BashSemantics.Engine.Syntax;

namespace BashSemantics.Engine.Hosting;

/// <summary>What a call runs.</summary>
internal abstract class CallBody : Node
{
    public string[] Arguments { get; set; } = [];

    /// <summary>Runs before the call starts, and throws <see cref="HostException"/> if it cannot.</summary>
    public virtual void Check(Shell shell)
    {
    }
}

internal sealed class TextBody(string text) : CallBody
{
    public override int Run(Shell shell)
    {
        // With no arguments a session keeps its own, so `set -- a b` outlasts the call.
        ArraySegment<string> before = shell.Arguments;
        shell.Arguments = Arguments.Length == 0 ? before : Arguments;
        try
        {
            return Evaluator.RunCommandString(shell, shell.Runtime.Scripts.Normalize(text));
        }
        finally
        {
            shell.Arguments = Arguments.Length > 0 && shell.DefersExitTrap ? before : shell.Arguments;
        }
    }
}

/// <summary>As <c>bash file</c>, so <c>$0</c> is the file.</summary>
internal sealed class FileBody(string path) : CallBody
{
    public override int Run(Shell shell)
    {
        (ArraySegment<string> arguments, string name, CallFrame? frame) = (shell.Arguments, shell.ScriptName, shell.Frame);
        (shell.Arguments, shell.OutermostArguments) = (Arguments, null);
        try
        {
            return CommandLine.RunFile(shell, path);
        }
        finally
        {
            if (shell.DefersExitTrap)
            {
                (shell.Arguments, shell.ScriptName, shell.Frame) = (arguments, name, frame);
            }
        }
    }
}

/// <summary>As <c>source file</c>, whatever functions or aliases have that name.</summary>
internal sealed class SourceBody(string path) : CallBody
{
    public override int Run(Shell shell)
    {
        Errno error = shell.Runtime.Scripts.Read(shell, path, out string text);
        if (error == Errno.None && !ScriptReader.IsBinary(text))
        {
            return Evaluator.Source(shell, path, text, Arguments, out _);
        }

        shell.Output.Write(2, $"{shell.ScriptName}: {path}: {(error == Errno.None ? "cannot execute binary file" : error.Message())}\n");
        return error == Errno.None ? Status.CannotExecute : Status.Failure;
    }
}

internal sealed class FunctionCallBody(string name) : CallBody
{
    public override void Check(Shell shell) => Find(shell, name);

    public override int Run(Shell shell) => FunctionCall.Run(shell, Find(shell, name), Arguments);

    public static ShellFunction Find(Shell shell, string name) =>
        shell.Functions.Find(name) ?? throw new HostException(HostError.NotFound, $"The bash session has no function '{name}'.");
}

/// <summary>The end of a session.</summary>
internal sealed class ExitTrapBody : CallBody
{
    public override int Run(Shell shell)
    {
        shell.DefersExitTrap = false;
        return TrapRunner.OnExit(shell, shell.Status);
    }
}
