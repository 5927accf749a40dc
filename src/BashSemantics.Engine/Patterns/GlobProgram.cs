using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Patterns;

/// <summary>A pattern as a nondeterministic automaton: numbered steps, each of which names those that may follow.</summary>
internal sealed class GlobProgram
{
    /// <summary>The step that ends the pattern, and the inside of each <c>!(...)</c>.</summary>
    public const int Accept = 0;

    private readonly List<GlobStep> steps = [new(new GlobNode(GlobNodeKind.One), Accept, [])];
    private readonly bool reversed;

    public GlobProgram(GlobNode[] nodes, bool reversed)
    {
        this.reversed = reversed;
        Entry = AddSequence(nodes, Accept);
    }

    public int Entry { get; }

    public GlobStep this[int index] => steps[index];

    private int AddSequence(GlobNode[] nodes, int next)
    {
        LimitException.ProbeStack();
        for (int i = 0; i < nodes.Length; i++)
        {
            next = AddNode(nodes[reversed ? i : nodes.Length - 1 - i], next);
        }

        return next;
    }

    private int AddNode(GlobNode node, int next)
    {
        switch (node.Kind)
        {
            case GlobNodeKind.One:
                return AddChoice(AddAlternatives(node, next));
            case GlobNodeKind.Optional:
                return AddChoice([next, .. AddAlternatives(node, next)]);
            case GlobNodeKind.ZeroOrMore or GlobNodeKind.OneOrMore:
                int loop = AddChoice([]);
                int body = AddChoice(AddAlternatives(node, loop));
                steps[loop] = steps[loop] with { Choices = [body, next] };
                return node.Kind == GlobNodeKind.ZeroOrMore ? loop : body;
            default:
                return Add(new GlobStep(node, next, node.Kind == GlobNodeKind.Not ? AddAlternatives(node, Accept) : []));
        }
    }

    private int[] AddAlternatives(GlobNode group, int next) =>
        Array.ConvertAll(group.Alternatives!, alternative => AddSequence(alternative, next));

    private int AddChoice(int[] choices) => Add(new GlobStep(new GlobNode(GlobNodeKind.One), Accept, choices));

    private int Add(GlobStep step)
    {
        steps.Add(step);
        return steps.Count - 1;
    }
}

/// <summary>
/// A step of kind <see cref="GlobNodeKind.One"/> goes to any of its choices and consumes nothing. For
/// <see cref="GlobNodeKind.Not"/> the choices are the patterns that must fail.
/// </summary>
internal readonly record struct GlobStep(GlobNode Node, int Next, int[] Choices);
