using BashSemantics.Engine.Execution;
using BashSemantics.Engine.Platform;
using BashSemantics.Engine.State;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Hosting.Calls;

/// <summary>What a call runs.</summary>
internal abstract class Script
{
    public string[] Arguments { get; set; } = [];

    /// <summary>Runs before the call starts, and throws <see cref="HostException"/> if it cannot.</summary>
    public virtual void Check(Session session)
    {
    }

    public abstract int Run(Shell shell);

    public Node ToNode() => new ScriptNode(this);

    private sealed class ScriptNode(Script script) : Node
    {
        public override int Run(Shell shell) => script.Run(shell);
    }
}

internal sealed class TextScript(string text) : Script
{
    public override int Run(Shell shell)
    {
        // With no arguments a session keeps its own, so `set -- a b` outlasts the call.
        ArgumentList before = shell.Arguments;
        if (Arguments.Length > 0)
        {
            shell.Arguments = Arguments;
        }

        try
        {
            return Evaluator.RunCommandString(shell, shell.Runtime.Scripts.Normalize(text));
        }
        finally
        {
            if (Arguments.Length > 0 && shell.DefersExitTrap)
            {
                shell.Arguments = before;
            }
        }
    }
}

/// <summary>As <c>bash file</c>, so <c>$0</c> is the file.</summary>
internal sealed class FileScript(string path) : Script
{
    public override int Run(Shell shell)
    {
        ArgumentList arguments = shell.Arguments;
        string name = shell.ScriptName;
        CallFrame? frame = shell.Frame;
        shell.Arguments = Arguments;
        shell.OutermostArguments = null;
        try
        {
            return CommandLine.RunFile(shell, shell.Platform.Files.ToLogicalPath(path));
        }
        finally
        {
            if (shell.DefersExitTrap)
            {
                shell.Arguments = arguments;
                shell.ScriptName = name;
                shell.Blame.PassOut(shell, shell.Command, frame);
                shell.Frame = frame;
            }
        }
    }
}

/// <summary>As <c>source file</c>, whatever functions or aliases have that name.</summary>
internal sealed class SourcedScript(string path) : Script
{
    public override int Run(Shell shell)
    {
        Errno error = shell.Runtime.Scripts.Read(shell, path, out string text);
        if (error == Errno.None && !ScriptReader.IsBinary(text))
        {
            return Evaluator.Source(shell, shell.Platform.Files.ToLogicalPath(path), text, Arguments, out _);
        }

        shell.Output.Write(2, $"{shell.ScriptName}: {path}: {(error == Errno.None ? "cannot execute binary file" : error.Message())}\n");
        return error == Errno.None ? Status.CannotExecute : Status.Failure;
    }
}

internal sealed class FunctionScript(string name) : Script
{
    public override void Check(Session session)
    {
        if (!session.Commands.Table.IsMocked(name))
        {
            Find(session.VisibleShell);
        }
    }

    public override int Run(Shell shell) => shell.Runtime.Policy?.FindMock(name) is null
        ? FunctionCall.Run(shell, Find(shell), Arguments)
        : ProgramRunner.Run(shell, new ProgramRequest((string[])[name, .. Arguments]));

    private ShellFunction Find(Shell shell) =>
        shell.Functions.Find(name) ?? throw new HostException(HostError.NotFound, $"The bash session has no function '{name}'.");
}

/// <summary>An alias with its arguments, as at a prompt.</summary>
internal sealed class AliasScript(string name) : Script
{
    public override void Check(Session session)
    {
        if (session.VisibleShell.Aliases?[name] is null)
        {
            throw new HostException(HostError.NotFound, $"The bash session has no alias '{name}'.");
        }
    }

    public override int Run(Shell shell)
    {
        bool expanded = shell.Is(Shopt.Expand_Aliases);
        shell.SetFlag(Shopt.Expand_Aliases, true);
        try
        {
            return Evaluator.RunCommandString(shell, string.Join(' ', [name, .. Arguments.Select(Quoting.Single)]));
        }
        finally
        {
            shell.SetFlag(Shopt.Expand_Aliases, expanded);
        }
    }
}

/// <summary>Another script, between <c>set -a</c> and <c>set +a</c>.</summary>
internal sealed class ExportingScript(Script inner) : Script
{
    public override int Run(Shell shell)
    {
        bool exported = shell.Is(SetOptions.AllExport);
        inner.Arguments = Arguments;
        shell.SetFlag(SetOptions.AllExport, true);
        try
        {
            return inner.Run(shell);
        }
        finally
        {
            shell.SetFlag(SetOptions.AllExport, exported);
        }
    }
}

/// <summary>The end of a session.</summary>
internal sealed class ExitTrapScript : Script
{
    public override int Run(Shell shell)
    {
        shell.DefersExitTrap = false;
        return TrapRunner.OnExit(shell, shell.Status);
    }
}
