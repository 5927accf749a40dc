namespace BashSemantics.Engine.Patterns;

/// <summary>Any pattern, groups included, matched in one pass by automata that are built on first use.</summary>
internal sealed class GlobOfAutomata(GlobNode[] nodes, GlobOptions options) : Glob
{
    private readonly GlobText characters = new(options);
    private GlobAutomaton? forward;
    private GlobAutomaton? backward;
    private GlobAutomaton? backwardFromAnywhere;

    private GlobAutomaton Forward => forward ??= new GlobAutomaton(new GlobProgram(nodes, reversed: false), options);

    public override bool IsMatch(ReadOnlySpan<char> text, CancellationToken cancellation = default)
    {
        GlobAutomaton automaton = Forward;
        GlobAutomaton.State state = automaton.Start;
        bool hidesDots = (options & GlobOptions.LeadingDot) != 0;
        bool startsName = true;
        for (int position = 0; position < text.Length && !state.IsDead;)
        {
            int character = characters.Next(text, ref position);
            state = automaton.Step(state, character == '.' && startsName && hidesDots ? GlobAutomaton.HiddenDot : character, cancellation);
            startsName = character == '/' && (options & GlobOptions.Pathname) != 0;
        }

        return state.Accepts;
    }

    public override int MatchPrefix(ReadOnlySpan<char> text, bool longest, CancellationToken cancellation = default) =>
        RunForward(text, 0, longest, out _, cancellation);

    public override int MatchSuffix(ReadOnlySpan<char> text, bool longest, CancellationToken cancellation = default) =>
        RunBackward(backward ??= new GlobAutomaton(new GlobProgram(nodes, reversed: true), options), text, longest, cancellation);

    public override bool Find(ReadOnlySpan<char> text, int from, out int start, out int end, CancellationToken cancellation = default)
    {
        long wasted = 0;
        start = from;
        while (true)
        {
            end = RunForward(text, start, longest: true, out int reached, cancellation);
            if (end >= 0 || start == text.Length)
            {
                return end >= 0;
            }

            // Trying each start is quadratic for `+(a)b` on `aaa...`. Once that has cost a few passes, one pass finds the start.
            wasted += reached - start;
            if (wasted < 4L * (text.Length - from) || (options & GlobOptions.Pathname) != 0)
            {
                characters.Next(text, ref start);
                cancellation.ThrowIfCancellationRequested();
                continue;
            }

            backwardFromAnywhere ??= new GlobAutomaton(new GlobProgram([.. nodes, new(GlobNodeKind.Star)], reversed: true), options);
            int distance = RunBackward(backwardFromAnywhere, text[start..], longest: true, cancellation);
            if (distance < 0)
            {
                return false;
            }

            start += distance;
        }
    }

    private int RunForward(ReadOnlySpan<char> text, int position, bool longest, out int reached, CancellationToken cancellation)
    {
        GlobAutomaton automaton = Forward;
        GlobAutomaton.State state = automaton.Start;
        int matched = state.Accepts ? position : -1;
        while (position < text.Length && !state.IsDead && (longest || matched < 0))
        {
            state = automaton.Step(state, characters.Next(text, ref position), cancellation);
            if (state.Accepts)
            {
                matched = position;
            }
        }

        reached = position;
        return matched;
    }

    private int RunBackward(GlobAutomaton automaton, ReadOnlySpan<char> text, bool longest, CancellationToken cancellation)
    {
        GlobAutomaton.State state = automaton.Start;
        int position = text.Length;
        int matched = state.Accepts ? position : -1;
        while (position > 0 && !state.IsDead && (longest || matched < 0))
        {
            state = automaton.Step(state, characters.Previous(text, ref position), cancellation);
            if (state.Accepts)
            {
                matched = position;
            }
        }

        return matched;
    }
}
