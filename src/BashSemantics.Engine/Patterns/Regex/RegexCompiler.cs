using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Patterns;

/// <summary>Turns a tree into a <see cref="RegexProgram"/>.</summary>
internal sealed class RegexCompiler
{
    public const string TooBig = "Regular expression too big";

    /// <summary>How many nodes counted repeats may add, as nested ones multiply: <c>a{3}{3}{3}...</c></summary>
    private const int MostCopies = 1 << 20;

    /// <summary>How many instructions to look through before assuming the worst about what can follow a run.</summary>
    private const int Lookahead = 24;

    private readonly RegexFlags flags;
    private RegexInstruction[] code = new RegexInstruction[16];
    private int count, slots, choices;
    private long nodesLeft;
    private bool hasBackReferences;

    private RegexCompiler(RegexFlags flags, int slots) => (this.flags, this.slots) = (flags, slots);

    public static RegexProgram Compile(RegexNode tree, int groupCount, RegexFlags flags, long patternLength)
    {
        var compiler = new RegexCompiler(flags, 2 * (groupCount + 1)) { nodesLeft = MostCopies + (4 * patternLength) };
        compiler.Emit(tree);
        compiler.Add(RegexOperation.Accept);
        compiler.MarkWholeRuns();
        bool[] first = new bool[256];
        int budget = 8 * Lookahead, start = 0;
        while (compiler.code[start].Operation == RegexOperation.Save)
        {
            start++;
        }

        return new RegexProgram
        {
            Code = compiler.code.AsSpan(0, compiler.count).ToArray(),
            Flags = flags,
            GroupCount = groupCount,
            SlotCount = compiler.slots,
            ChoiceCount = compiler.choices,
            HasBackReferences = compiler.hasBackReferences,
            IsAnchored = compiler.code[start] is { Operation: RegexOperation.Assert, Value: (int)RegexAssertion.TextStart },
            FirstBytes = !tree.MatchesEmpty && compiler.CollectNextBytes(0, first, passAssertions: true, ref budget) ? first : null,
            Literal = RegexLiteral.RequiredBy(tree, flags),
        };
    }

    private int Add(RegexOperation operation, int value = 0, RegexSet? set = null)
    {
        if (count == code.Length)
        {
            Array.Resize(ref code, count * 2);
        }

        int choice = operation is RegexOperation.Split or RegexOperation.Run ? choices++ : 0;
        code[count] = new RegexInstruction { Operation = operation, Value = value, Set = set, Choice = choice };
        return count++;
    }

    /// <summary>A split that prefers the next instruction. The caller fills in the other way.</summary>
    private int AddSplit() => Add(RegexOperation.Split, count + 1);

    private RegexSet SetOf(RegexNode node) => node.Set ?? new RegexSet(flags).Add(node.Value, node.Value);

    private void Emit(RegexNode node)
    {
        LimitException.ProbeStack();
        if (--nodesLeft < 0)
        {
            throw new PatternException(TooBig);
        }

        switch (node.Kind)
        {
            case RegexNodeKind.Character when node.Set is null && node.Value < 0x80:
                Add(RegexOperation.Byte, node.Value);
                break;
            case RegexNodeKind.Character or RegexNodeKind.Set:
                Add(RegexOperation.Set, set: SetOf(node));
                break;
            case RegexNodeKind.Assertion:
                Add(RegexOperation.Assert, node.Value);
                break;
            case RegexNodeKind.BackReference:
                hasBackReferences = true;
                Add(RegexOperation.BackReference, node.Value);
                break;
            case RegexNodeKind.Group:
                Add(RegexOperation.Save, 2 * node.Value);
                Emit(node.Children[0]);
                Add(RegexOperation.Save, (2 * node.Value) + 1);
                break;
            case RegexNodeKind.Choice:
                EmitChoice(node.Children);
                break;
            case RegexNodeKind.Repeat:
                EmitRepeat(node.Children[0], node.Value, node.Maximum);
                break;
            default:
                foreach (RegexNode child in node.Children)
                {
                    Emit(child);
                }

                break;
        }
    }

    private void EmitChoice(RegexNode[] branches)
    {
        int[] exits = new int[branches.Length - 1];
        for (int i = 0; i < exits.Length; i++)
        {
            int split = AddSplit();
            Emit(branches[i]);
            exits[i] = Add(RegexOperation.Jump);
            code[split].Other = count;
        }

        Emit(branches[^1]);
        foreach (int exit in exits)
        {
            code[exit].Value = count;
        }
    }

    private void EmitRepeat(RegexNode body, int minimum, int maximum)
    {
        bool single = body.Kind is RegexNodeKind.Character or RegexNodeKind.Set;
        bool loops = maximum == RegexNode.Unbounded && !single;
        for (int i = loops ? 1 : 0; i < minimum; i++)
        {
            Emit(body);
        }

        int optionalLoops = loops && minimum == 0 ? 1 : 0;
        int[] skips = new int[maximum == RegexNode.Unbounded ? optionalLoops : maximum - minimum];
        for (int i = 0; i < skips.Length; i++)
        {
            skips[i] = AddSplit();
            if (!loops)
            {
                Emit(body);
            }
        }

        if (loops)
        {
            EmitOneOrMore(body);
        }
        else if (maximum == RegexNode.Unbounded)
        {
            Add(RegexOperation.Run, set: SetOf(body));
        }

        foreach (int skip in skips)
        {
            code[skip].Other = count;
        }
    }

    /// <summary>Only the first round may be empty: <c>(a*)*</c> leaves "a" in its group on "a", and "" on "b".</summary>
    private void EmitOneOrMore(RegexNode body)
    {
        int again = count;
        if (body.MatchesEmpty)
        {
            int slot = slots++;
            Add(RegexOperation.Clear, slot);
            Add(RegexOperation.Jump, count + 2);
            again = Add(RegexOperation.Save, slot);
            Emit(body);
            Add(RegexOperation.RequireProgress, slot);
        }
        else
        {
            Emit(body);
        }

        int split = Add(RegexOperation.Split, again);
        code[split].Other = count;
    }

    private void MarkWholeRuns()
    {
        Span<bool> next = stackalloc bool[256];
        for (int at = 0; at < count && !hasBackReferences; at++)
        {
            if (code[at] is not { Operation: RegexOperation.Run, Set: { } set })
            {
                continue;
            }

            next.Clear();
            int budget = Lookahead;
            bool whole = CollectNextBytes(at + 1, next, passAssertions: false, ref budget);
            for (int c = 0; whole && c < next.Length; c++)
            {
                whole = !(next[c] && CanStart(set, c));
            }

            code[at].Operation = whole ? RegexOperation.WholeRun : RegexOperation.Run;
        }
    }

    private static bool CanStart(RegexSet set, int c) => set.Bytes[c] || (c >= 0x80 && set.MayHoldWide);

    /// <summary>Marks the bytes that the program can take next from this instruction. False if it cannot tell.</summary>
    private bool CollectNextBytes(int at, Span<bool> bytes, bool passAssertions, ref int budget)
    {
        LimitException.ProbeStack();
        while (--budget >= 0)
        {
            RegexInstruction instruction = code[at++];
            switch (instruction.Operation)
            {
                case RegexOperation.Byte:
                    bytes[instruction.Value] = true;
                    return true;
                case RegexOperation.Set or RegexOperation.Run or RegexOperation.WholeRun:
                    for (int c = 0; c < bytes.Length; c++)
                    {
                        bytes[c] |= CanStart(instruction.Set!, c);
                    }

                    if (instruction.Operation == RegexOperation.Set)
                    {
                        return true;
                    }

                    break;
                case RegexOperation.Split when !CollectNextBytes(instruction.Other, bytes, passAssertions, ref budget):
                case RegexOperation.BackReference:
                    return false;
                case RegexOperation.Split or RegexOperation.Jump:
                    at = instruction.Value;
                    break;
                case RegexOperation.Assert when !passAssertions:
                    bytes['\n'] |= instruction.Value == (int)RegexAssertion.LineEnd;
                    return (RegexAssertion)instruction.Value is RegexAssertion.TextEnd or RegexAssertion.LineEnd;
                case RegexOperation.Accept:
                    return true;
            }
        }

        return false;
    }
}
