using System.Runtime.CompilerServices;
using BashSemantics.Engine.State;
using BashSemantics.Engine.Syntax;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Execution;

/// <summary>A compiled command. Nodes hold no shell's state, so shells on any thread share them.</summary>
internal abstract class Node
{
    /// <summary>Returns the status, which means nothing if a jump has begun.</summary>
    public abstract int Run(Shell shell);

    /// <summary>Runs the command as a test, where failure is no error.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Test(Shell shell)
    {
        // After an exception, whoever catches it puts the count back.
        shell.ErrorsIgnored++;
        int status = Run(shell);
        shell.ErrorsIgnored--;
        return status;
    }
}

/// <summary>A command that traps and <c>set -e</c> see as one: a simple command, <c>(( ))</c> or <c>[[ ]]</c>.</summary>
internal abstract class LeafNode(Command syntax) : Node
{
    private readonly int line = syntax.Line;

    /// <summary>Set while compiling, where the status is judged elsewhere: after <c>!</c>, or alone in a stage or job.</summary>
    public bool MayFail { get; set; }

    /// <summary>Set while compiling, for a stage or job whose DEBUG trap the parent runs.</summary>
    public bool IsAnnounced { get; set; }

    /// <summary>Each kind of leaf calls this as its <see cref="Node.Run"/>, where <see cref="Execute"/> is then no virtual call.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected int RunLeaf(Shell shell)
    {
        shell.Line = line;
        shell.Command = syntax;
        TrapTable traps = shell.Traps;
        int status = shell.Is(SetOptions.NeedGeneralPath | SetOptions.Observed) ? RunWatched(shell) : Execute(shell);
        shell.SetCommandStatus(status);
        if (status != 0 && shell.ErrorsIgnored == 0 && !MayFail)
        {
            TrapRunner.AfterCommand(shell, line, traps);
        }
        else if (shell.Process.HasSignals)
        {
            TrapRunner.HandleSignals(shell);
        }

        return status;
    }

    /// <summary>Runs the command when no trap or option can tell how.</summary>
    protected abstract int Execute(Shell shell);

    protected abstract int ExecuteInGeneral(Shell shell);

    [MethodImpl(MethodImplOptions.NoInlining)]
    private int RunWatched(Shell shell)
    {
        if (shell.Observer is not { } observer || shell.Is(SetOptions.NoExec))
        {
            return RunWithTraps(shell);
        }

        int status = Status.Failure;
        try
        {
            observer.BeforeCommand(shell, syntax);
            return status = shell.Is(SetOptions.NeedGeneralPath) ? RunWithTraps(shell) : Execute(shell);
        }
        finally
        {
            observer.AfterCommand(shell, syntax, shell.Flow >= Flow.Return ? shell.FlowValue : status);
        }
    }

    private int RunWithTraps(Shell shell) =>
        !shell.Is(SetOptions.NoExec) && (IsAnnounced || TrapRunner.BeforeCommand(shell))
            ? ExecuteInGeneral(shell)
            : Status.Success;
}

/// <summary>A command that is compiled when it first runs, as many branches never do.</summary>
internal struct Branch(Command syntax, CompileOptions options)
{
    private Node? node;

    public Node Node
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => node ??= CommandCompiler.Compile(syntax, options);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Run(Shell shell) => Node.Run(shell);
}

internal sealed class StackProbeNode(Node inner) : Node
{
    public override int Run(Shell shell)
    {
        LimitException.ProbeStack();
        return inner.Run(shell);
    }
}
