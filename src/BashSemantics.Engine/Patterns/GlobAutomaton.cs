using System.Runtime.CompilerServices;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Patterns;

/// <summary>
/// Runs a <see cref="GlobProgram"/> as a deterministic automaton whose states are made when first reached. A state is the set of
/// places that the match may be at, and a place inside <c>!(...)</c> carries the state of the negated patterns. Known transitions
/// are read without the lock.
/// </summary>
internal sealed class GlobAutomaton
{
    /// <summary>Stands for a dot that only a literal dot matches. It borrows the slot of NUL, which no shell value holds.</summary>
    public const int HiddenDot = 0;

    private const int MaxStates = 2000;

    private readonly GlobProgram program;
    private readonly GlobOptions options;
    private readonly Dictionary<HashSet<Place>, State> states = new(new PlacesComparer());

    // The transitions beyond ASCII.
    private readonly Dictionary<(State, int), State> wide = [];

    public GlobAutomaton(GlobProgram program, GlobOptions options)
    {
        this.program = program;
        this.options = options;
        Start = Intern([new Place(program.Entry)]);
    }

    public State Start { get; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public State Step(State state, int character, CancellationToken cancellation) =>
        (character < 128 ? state.Ascii[character] : null) ?? StepUnderLock(state, character, cancellation);

    private State StepUnderLock(State state, int character, CancellationToken cancellation)
    {
        lock (states)
        {
            if (states.Count > MaxStates || wide.Count > MaxStates * 8)
            {
                ForgetStates();
            }

            return Follow(state, character, cancellation);
        }
    }

    /// <summary>Bounds the memory of patterns such as <c>*a@(????????????????????)</c>. States in use stay valid.</summary>
    private void ForgetStates()
    {
        Array.Clear(Start.Ascii);
        states.Clear();
        wide.Clear();
    }

    private State Follow(State state, int character, CancellationToken cancellation)
    {
        if ((character < 128 ? state.Ascii[character] : wide.GetValueOrDefault((state, character))) is { } known)
        {
            return known;
        }

        LimitException.ProbeStack();
        cancellation.ThrowIfCancellationRequested();
        bool isHidden = character == HiddenDot;
        bool needsLiteral = isHidden || (character == '/' && (options & GlobOptions.Pathname) != 0);
        HashSet<Place> places = [];
        foreach (Place place in Reachable(state.Places, isHidden))
        {
            (GlobNode node, int next, _) = program[place.Step];
            if (node.Kind == GlobNodeKind.One || (needsLiteral && node.Kind != GlobNodeKind.Literal))
            {
                continue;
            }

            if (node.Kind == GlobNodeKind.Not)
            {
                places.Add(place with { Negated = Follow(place.Negated!, character, cancellation) });
            }
            else if (node.Accepts(isHidden ? '.' : character, (options & GlobOptions.IgnoreCase) != 0))
            {
                places.Add(node.Kind == GlobNodeKind.Star ? place : new Place(next));
            }
        }

        State target = Intern(places);
        if (character < 128)
        {
            state.Ascii[character] = target;
        }
        else
        {
            wide[(state, character)] = target;
        }

        return target;
    }

    /// <summary>
    /// The places reached without consuming anything. Not even an empty wildcard precedes a hidden dot: <c>*.a</c> skips <c>.a</c>.
    /// </summary>
    private HashSet<Place> Reachable(HashSet<Place> from, bool beforeHiddenDot)
    {
        LimitException.ProbeStack();
        HashSet<Place> reached = [];
        var pending = new Stack<Place>(from);
        while (pending.TryPop(out Place place))
        {
            (GlobNode node, int next, int[] choices) = program[place.Step];
            if (node.Kind == GlobNodeKind.Not && place.Negated is null)
            {
                place = place with { Negated = Intern([.. Array.ConvertAll(choices, static choice => new Place(choice))]) };
            }

            if (!reached.Add(place))
            {
                continue;
            }

            if (node.Kind == GlobNodeKind.One)
            {
                foreach (int choice in choices)
                {
                    pending.Push(new Place(choice));
                }
            }
            else if (!beforeHiddenDot && (node.Kind == GlobNodeKind.Star || place.Negated is { Accepts: false }))
            {
                pending.Push(new Place(next));
            }
        }

        return reached;
    }

    private State Intern(HashSet<Place> places)
    {
        if (!states.TryGetValue(places, out State? state))
        {
            state = new State(places, Reachable(places, beforeHiddenDot: false).Contains(new Place(GlobProgram.Accept)));
            states[places] = state;
        }

        return state;
    }

    internal readonly record struct Place(int Step, State? Negated = null);

    internal sealed class State(HashSet<Place> places, bool accepts)
    {
        public HashSet<Place> Places { get; } = places;

        public bool Accepts { get; } = accepts;

        public bool IsDead { get; } = places.Count == 0;

        public State?[] Ascii { get; } = new State?[128];
    }

    private sealed class PlacesComparer : IEqualityComparer<HashSet<Place>>
    {
        public bool Equals(HashSet<Place>? x, HashSet<Place>? y) => x!.SetEquals(y!);

        public int GetHashCode(HashSet<Place> places)
        {
            int hash = 0;
            foreach (Place place in places)
            {
                hash ^= HashCode.Combine(place.Step, place.Negated);
            }

            return hash;
        }
    }
}
