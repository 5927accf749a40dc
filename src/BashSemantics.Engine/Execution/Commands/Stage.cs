using BashSemantics.Engine.Platform;
using BashSemantics.Engine.State;
using BashSemantics.Engine.Syntax;

namespace BashSemantics.Engine.Execution;

/// <summary>A command that gets a subshell to itself: a stage of a pipeline, or a job.</summary>
internal sealed class Stage(Command syntax, CompileOptions options)
{
    private Node? unforked;

    public Node Body { get; } = Compile(syntax, options);

    public Command Syntax => syntax;

    public bool IsParenthesized => syntax is SubshellCommand or RedirectedCommand { Body: SubshellCommand };

    /// <summary>What runs in place of a stage that the DEBUG trap skips.</summary>
    public Stage Emptied() => new(new CommandList(syntax.Line, []) { Span = syntax.Span }, options);

    /// <summary>For <c>lastpipe</c>.</summary>
    public Node InCurrentShell(Shell shell) => unforked ??= IsParenthesized ? CommandCompiler.Compile(syntax, options) : Body;

    public Shell Fork(Shell shell, ForkKind kind)
    {
        Shell child = shell.Fork(kind);
        child.FinalCommand = ProcessSubstitutionScope.Unwrap(Body);
        child.KeepsFinalRedirections = syntax is SimpleCommand or RedirectedCommand;
        child.IsSimpleStage = syntax is SimpleCommand && kind == ForkKind.Awaited;
        child.SubshellLevel += child.IsSimpleStage ? 0 : 1;
        if (syntax is not SimpleCommand)
        {
            // `jobs | cat` lists the parent's jobs, but `{ jobs; } | cat` does not.
            child.LoopDepth = shell.Compatibility <= 44 ? shell.LoopDepth : 0;
            child.ForgetJobs();
        }

        return child;
    }

    /// <summary>Forks for a job, whose id is its program's if it turns out to be one.</summary>
    /// <param name="group">That of the job's earlier stages. The first one makes it, under job control.</param>
    public Shell ForkJob(Shell shell, ref JobGroup? group)
    {
        Shell child = Fork(shell, ForkKind.Detached);
        child.Files.Descriptors.ClosePrivate();
        child.Process.GiveParentHeadStart();
        child.Process.IsPartOfChildTrap = false;
        child.Process.MayBecomeProgram = child.FinalCommand is SimpleCommandNode { MayRunProgram: true };
        if (!shell.Is(SetOptions.Monitor))
        {
            child.IgnoredInBackground = Signals.Bit(Signals.Interrupt) | Signals.Bit(Signals.Quit);
            child.Process.Ignored |= child.IgnoredInBackground;
        }
        else if (!shell.IsSubshell || shell.Process.AskedForJobControl)
        {
            child.Process.JobGroup = group ??= new JobGroup(child.Process);
        }

        return child;
    }

    /// <summary>Parentheses need no second subshell, and <c>set -E; false &amp;</c> fires no ERR trap.</summary>
    private static Node Compile(Command syntax, CompileOptions options)
    {
        Command inner = syntax switch
        {
            SubshellCommand subshell => subshell.Body,
            RedirectedCommand { Body: SubshellCommand subshell } redirected => redirected with { Body = subshell.Body },
            _ => syntax,
        };
        Node body = CommandCompiler.Compile(inner, options);
        if (syntax is SimpleCommand && ProcessSubstitutionScope.Unwrap(body) is LeafNode leaf)
        {
            leaf.MayFail = leaf.IsAnnounced = true;
        }

        return body;
    }
}
