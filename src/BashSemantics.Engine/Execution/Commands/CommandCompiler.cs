using BashSemantics.Engine.Expansion;
using BashSemantics.Engine.Syntax;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Execution;

/// <summary>All that compiling may know beside the syntax. There is no shell in it, since every shell shares the nodes.</summary>
/// <param name="Line">What an error in the redirections of a compound command names, if the command starts no later.</param>
/// <param name="Depth">How many commands lie around this one.</param>
internal readonly record struct CompileOptions(IBuiltinCatalog Builtins, int Line, int Depth = 0);

/// <summary>Turns syntax into nodes.</summary>
internal static class CommandCompiler
{
    /// <summary>How many levels of a tree may lie between two probes of the stack.</summary>
    private const int ProbeInterval = 16;

    public static Node Compile(Command command, IBuiltinCatalog builtins) => Compile(command, new CompileOptions(builtins, command.Line));

    public static Node Compile(Command command, CompileOptions options)
    {
        LimitException.ProbeStack();
        options = options with { Depth = options.Depth + 1 };
        Node node = WithProcessScope(Create(command, options), command);
        return options.Depth % ProbeInterval == 0 ? new StackProbeNode(node) : node;
    }

    /// <summary>Wraps the node of a command that may open process substitutions, so that they close when it ends.</summary>
    public static Node WithProcessScope(Node node, Command command) =>
        OpensProcessSubstitution(command) ? new ProcessSubstitutionScope(node) : node;

    private static Node Create(Command command, CompileOptions options) => command switch
    {
        SimpleCommand { Words: [], Redirections: [] } simple => new AssignmentsNode(simple),
        SimpleCommand simple => new SimpleCommandNode(simple, options.Builtins),
        CommandList list => new ListNode(list, options),
        AndOrList list => new AndOrNode(list, options),
        GroupCommand group => Compile(group.Body, options),
        IfCommand choice => new IfNode(choice, options),
        ConditionalCommand conditional => new ConditionalNode(conditional),
        ArithmeticCommand arithmetic => new ArithmeticNode(arithmetic),
        WhileCommand loop => new WhileNode(loop, options),
        ForCommand loop => loop.IsSelect ? new SelectNode(loop, options) : new ForNode(loop, options),
        ArithmeticForCommand loop => new ArithmeticForNode(loop, options),
        CaseCommand choice => new CaseNode(choice, options),
        FunctionDefinition definition => new DefinitionNode(definition, options),
        RedirectedCommand { Body: SubshellCommand subshell } redirected =>
            new SubshellNode(redirected, redirected with { Body = subshell.Body }, options),
        RedirectedCommand redirected => new RedirectedNode(redirected, options),
        SubshellCommand subshell => new SubshellNode(subshell, subshell.Body, options),
        Pipeline pipeline => CreatePipeline(pipeline, options),
        _ => new CoprocNode((CoprocCommand)command, options),
    };

    private static Node CreatePipeline(Pipeline pipeline, CompileOptions options)
    {
        Node node = pipeline.Stages switch
        {
            [] => new ListNode(new CommandList(pipeline.Line, []) { Span = pipeline.Span }, options),
            [Command only] => Compile(only, options),
            _ => new PipelineNode(pipeline, options),
        };
        if (pipeline.Negated)
        {
            node = new NegationNode(node, isGroup: pipeline.Stages is [GroupCommand]);
        }
        return pipeline.Timing == Timing.None ? node : new TimedNode(node, pipeline);
    }

    private static bool OpensProcessSubstitution(Command command) => command switch
    {
        SimpleCommand simple =>
            Array.Exists(simple.Words, HasProcess) || Array.Exists(simple.Assignments, HasProcess) || HasProcess(simple.Redirections),
        RedirectedCommand redirected => HasProcess(redirected.Redirections),
        ForCommand loop => Array.Exists(loop.Words, HasProcess),
        CaseCommand choice => HasProcess(choice.Subject),
        ConditionalCommand conditional => Array.Exists(conditional.Condition.Words(), HasProcess),
        _ => false,
    };

    private static bool HasProcess(Redirection[] redirections) => Array.Exists(redirections, redirection => HasProcess(redirection.Target));

    private static bool HasProcess(Word word) => Array.Exists(word.Commands, command => command.Kind == SubstitutionKind.Process);
}
