using BashSemantics.Engine.Expansion;
using BashSemantics.Engine.Syntax;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Execution;

/// <summary>Turns syntax into nodes.</summary>
internal static class CommandCompiler
{
    /// <summary>How many levels of a tree may lie between two probes of the stack.</summary>
    private const int ProbeInterval = 16;

    public static Node Compile(Shell shell, Command command, int depth = 0)
    {
        LimitException.ProbeStack();
        depth++;
        Node node = WithProcessScope(Create(shell, command, depth), command);
        return depth % ProbeInterval == 0 ? new StackProbeNode(node) : node;
    }

    public static Node Compile(Shell shell, Substitution substitution) =>
        (Node)(substitution.Compiled ??= Compile(shell, substitution.Syntax!));

    /// <summary>Wraps the node of a command that may open process substitutions, so that they close when it ends.</summary>
    public static Node WithProcessScope(Node node, Command command) =>
        OpensProcessSubstitution(command) ? new ProcessSubstitutionScope(node) : node;

    private static Node Create(Shell shell, Command command, int depth) => command switch
    {
        SimpleCommand { Words: [], Redirections: [] } simple => new AssignmentsNode(shell, simple),
        SimpleCommand simple => new SimpleCommandNode(shell, simple),
        CommandList list => new ListNode(shell, list, depth),
        AndOrList list => new AndOrNode(shell, list, depth),
        GroupCommand group => Compile(shell, group.Body, depth),
        IfCommand choice => new IfNode(shell, choice, depth),
        ConditionalCommand conditional => new ConditionalNode(shell, conditional),
        ArithmeticCommand arithmetic => new ArithmeticNode(shell, arithmetic),
        WhileCommand loop => new WhileNode(shell, loop, depth),
        ForCommand loop => loop.IsSelect ? new SelectNode(shell, loop, depth) : new ForNode(shell, loop, depth),
        ArithmeticForCommand loop => new ArithmeticForNode(shell, loop, depth),
        CaseCommand choice => new CaseNode(shell, choice, depth),
        FunctionDefinition definition => new DefinitionNode(definition),
        RedirectedCommand { Body: SubshellCommand subshell } redirected =>
            new SubshellNode(redirected, redirected with { Body = subshell.Body }, depth),
        RedirectedCommand redirected => new RedirectedNode(shell, redirected, depth),
        SubshellCommand subshell => new SubshellNode(subshell, subshell.Body, depth),
        Pipeline pipeline => CreatePipeline(shell, pipeline, depth),
        _ => new CoprocNode(shell, (CoprocCommand)command, depth),
    };

    private static Node CreatePipeline(Shell shell, Pipeline pipeline, int depth)
    {
        Node node = pipeline.Stages switch
        {
            [] => new ListNode(shell, new CommandList(pipeline.Line, []), depth),
            [Command only] => Compile(shell, only, depth),
            _ => new PipelineNode(shell, pipeline, depth),
        };
        node = pipeline.Negated ? new NegationNode(node, isGroup: pipeline.Stages is [GroupCommand]) : node;
        return pipeline.Timing == Timing.None ? node : new TimedNode(node, pipeline.Timing == Timing.Posix);
    }

    private static bool OpensProcessSubstitution(Command command) => command switch
    {
        SimpleCommand simple =>
            Array.Exists(simple.Words, HasProcess) || Array.Exists(simple.Assignments, HasProcess) || HasProcess(simple.Redirections),
        RedirectedCommand redirected => HasProcess(redirected.Redirections),
        ForCommand loop => Array.Exists(loop.Words, HasProcess),
        CaseCommand choice => HasProcess(choice.Subject),
        ConditionalCommand { Condition: BinaryCondition binary } => binary.Left.Commands is not null || binary.Right.Commands is not null,
        ConditionalCommand { Condition: UnaryCondition unary } => unary.Operand.Commands is not null,
        _ => command is ConditionalCommand,
    };

    private static bool HasProcess(Redirection[] redirections) => Array.Exists(redirections, redirection => HasProcess(redirection.Target));

    private static bool HasProcess(Word word) =>
        word.Text.Contains("<(", StringComparison.Ordinal) || word.Text.Contains(">(", StringComparison.Ordinal);
}
