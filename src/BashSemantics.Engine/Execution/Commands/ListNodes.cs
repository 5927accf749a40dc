using BashSemantics.Engine.State;
using BashSemantics.Engine.Syntax;

namespace BashSemantics.Engine.Execution;

internal sealed class ListNode : Node
{
    private readonly Node[] commands;

    public ListNode(CommandList list, CompileOptions options)
    {
        commands = new Node[list.Items.Length];
        for (int i = 0; i < commands.Length; i++)
        {
            (Command command, Separator separator) = list.Items[i];
            commands[i] = separator == Separator.Background
                ? new BackgroundNode(command, options)
                : CommandCompiler.Compile(command, options);
        }
    }

    public override int Run(Shell shell)
    {
        int status = Status.Success;
        foreach (Node command in commands)
        {
            status = command.Run(shell);
            if (shell.Flow != Flow.None)
            {
                break;
            }
        }

        return status;
    }
}

internal sealed class AndOrNode : Node
{
    private readonly AndOrList syntax;
    private readonly Node first;
    private readonly (bool IsAnd, Branch Command)[] rest;

    public AndOrNode(AndOrList list, CompileOptions options)
    {
        syntax = list;
        first = CommandCompiler.Compile(list.First, options);
        rest = new (bool, Branch)[list.Rest.Length];
        for (int i = 0; i < rest.Length; i++)
        {
            rest[i] = (list.Rest[i].IsAnd, new Branch(list.Rest[i].Command, options));
        }
    }

    public override int Run(Shell shell)
    {
        int status = first.Test(shell);
        for (int i = 0; i < rest.Length && shell.Flow == Flow.None; i++)
        {
            if (rest[i].IsAnd == (status == Status.Success))
            {
                shell.Observer?.OnBranch(shell, syntax, arm: i);
                Node command = rest[i].Command.Node;
                status = i < rest.Length - 1 ? command.Test(shell) : command.Run(shell);
            }
        }

        return status;
    }
}

/// <summary>
/// <c>! command</c> never fails the shell itself, but it spares the commands inside only if <c>set -e</c> is on when it starts:
/// <c>f() { set -e; false; }; ! f</c> exits.
/// </summary>
internal sealed class NegationNode : Node
{
    private readonly Node command;
    private readonly bool canRunUnshielded;

    /// <param name="isGroup">Braces leave no node, but in <c>! { false; }</c> it is not <c>false</c> that is negated.</param>
    public NegationNode(Node command, bool isGroup)
    {
        this.command = command;
        (command as LeafNode)?.MayFail = !isGroup;
        canRunUnshielded = isGroup || command is LeafNode or ListNode or AndOrNode or IfNode or CaseNode or LoopNode;
    }

    public override int Run(Shell shell)
    {
        int status = canRunUnshielded && !shell.Is(SetOptions.ErrExit | SetOptions.Posix) ? command.Run(shell) : command.Test(shell);
        return shell.Flow >= Flow.Return ? status : shell.Status = Status.Of(status != Status.Success);
    }
}
