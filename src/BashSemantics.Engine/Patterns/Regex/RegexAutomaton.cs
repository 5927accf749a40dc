using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace BashSemantics.Engine.Patterns;

/// <summary>
/// Tells whether there is a match at one table look-up a byte. It is a deterministic automaton whose states are made when the
/// text first needs them. A state is what came before (for assertions) and the instructions that wait for the next character.
/// </summary>
internal sealed class RegexAutomaton
{
    private const int Unknown = -1, Matched = -2, Dead = -3, EndOfText = -1;
    private const int LargestCache = 1 << 23;

    private readonly RegexProgram program;

    // Bytes that no instruction tells apart share a column. The last but one is for the end of the text, and the last, which is
    // never filled, for the bytes of longer characters.
    private readonly int[] columnOf = new int[256];
    private readonly int columns;

    // A state is known by where its row starts. Its key is an int array in a string, which brings equality and hashing.
    private readonly Dictionary<string, int> states = [];
    private readonly List<string> keys = [];
    private readonly Dictionary<long, int> wideTransitions = [];
    private int[] table = [];
    private int cacheSize;

    private readonly int[] visitedIn;
    private readonly List<int> pending = [], next = [];
    private int generation;

    public RegexAutomaton(RegexProgram program)
    {
        this.program = program;
        visitedIn = new int[program.Code.Length];
        bool[] startsColumn = new bool[257];
        foreach (RegexInstruction instruction in program.Code)
        {
            if (instruction.Operation == RegexOperation.Byte)
            {
                startsColumn[instruction.Value] = startsColumn[instruction.Value + 1] = true;
            }

            for (int c = 1; instruction.Set is not null && c < 256; c++)
            {
                startsColumn[c] |= instruction.Set.Bytes[c] != instruction.Set.Bytes[c - 1];
            }
        }

        for (int c = 1; c < 256; c++)
        {
            bool starts = startsColumn[c] || RegexAssertions.Classify(c, utf8: false) != RegexAssertions.Classify(c - 1, utf8: false);
            columnOf[c] = columnOf[c - 1] + (starts ? 1 : 0);
        }

        columns = columnOf[255] + 3;
        columnOf.AsSpan(program.IsUtf8 ? 128 : 256).Fill(columns - 1);
        Reset();
    }

    /// <summary>Where the match that ends first ends, or -1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int FindEnd<T>(ReadOnlySpan<T> text, CancellationToken cancellation)
        where T : unmanaged
    {
        int state = 0, position = 0;
        int[] columnOfByte = columnOf;
        while (true)
        {
            int[] rows = table;
            int target = Unknown;
            while ((uint)position < (uint)text.Length && (target = rows[state + columnOfByte[RegexText.At(text, position)]]) >= 0)
            {
                state = target;
                position++;
            }

            if (position == text.Length)
            {
                target = rows[state + columns - 2];
                if (target == Unknown)
                {
                    target = Follow(state, EndOfText);
                    rows[state + columns - 2] = target;
                }

                return target == Matched ? position : -1;
            }

            int width = 1;
            if (target == Unknown)
            {
                cancellation.ThrowIfCancellationRequested();
                target = Learn(state, RegexText.Decode(text, position, program.IsUtf8, out width));
            }

            if (target < 0)
            {
                return target == Matched ? position : -1;
            }

            state = target;
            position += width;
        }
    }

    private void Reset()
    {
        states.Clear();
        keys.Clear();
        wideTransitions.Clear();
        cacheSize = 0;
        StateFor(KeyOf([(int)RegexNeighbour.Nothing]));
    }

    private static string KeyOf(ReadOnlySpan<int> numbers) => new(MemoryMarshal.Cast<int, char>(numbers));

    private int StateFor(string key)
    {
        if (!states.TryGetValue(key, out int state))
        {
            states[key] = state = keys.Count * columns;
            keys.Add(key);
            cacheSize += columns + key.Length;
            if (state + columns > table.Length)
            {
                Array.Resize(ref table, 2 * (state + columns));
            }

            table.AsSpan(state, columns).Fill(Unknown);
        }

        return state;
    }

    private int Learn(int state, int character)
    {
        if (cacheSize + (8 * wideTransitions.Count) > LargestCache)
        {
            string key = keys[state / columns];
            Reset();
            state = StateFor(key);
        }

        int target;
        if (character < 0x80 || !program.IsUtf8)
        {
            target = Follow(state, character);
            table[state + columnOf[character]] = target;
            return target;
        }

        long transition = ((long)state << 32) | (uint)character;
        if (!wideTransitions.TryGetValue(transition, out target))
        {
            target = Follow(state, character);
            wideTransitions[transition] = target;
        }

        return target;
    }

    private int Follow(int state, int character)
    {
        ReadOnlySpan<int> key = MemoryMarshal.Cast<char, int>(keys[state / columns].AsSpan());
        var before = (RegexNeighbour)key[0];
        RegexNeighbour after = character == EndOfText ? RegexNeighbour.Nothing : RegexAssertions.Classify(character, program.IsUtf8);
        generation++;
        next.Clear();
        pending.Clear();
        pending.Add(0);
        pending.AddRange(key[1..]);
        while (pending.Count > 0)
        {
            int at = pending[^1];
            pending.RemoveAt(pending.Count - 1);
            if (program.Code[at].Operation == RegexOperation.Accept)
            {
                return Matched;
            }

            if (visitedIn[at] != generation)
            {
                visitedIn[at] = generation;
                Step(at, character, before, after);
            }
        }

        if (character == EndOfText || (next.Count == 0 && program.IsAnchored))
        {
            return Dead;
        }

        next.Sort();
        next.Insert(0, (int)after);
        return StateFor(KeyOf(CollectionsMarshal.AsSpan(next)));
    }

    private void Step(int at, int character, RegexNeighbour before, RegexNeighbour after)
    {
        RegexInstruction instruction = program.Code[at];
        bool takes = character != EndOfText && (instruction.Set?.Contains(character) ?? instruction.Value == character);
        switch (instruction.Operation)
        {
            case RegexOperation.Byte or RegexOperation.Set when takes:
                next.Add(at + 1);
                break;
            case RegexOperation.Run or RegexOperation.WholeRun when takes:
                next.Add(at);
                pending.Add(at + 1);
                break;
            case RegexOperation.Split:
                pending.Add(instruction.Value);
                pending.Add(instruction.Other);
                break;
            case RegexOperation.Jump:
                pending.Add(instruction.Value);
                break;
            case RegexOperation.Byte or RegexOperation.Set:
            case RegexOperation.Assert when !((RegexAssertion)instruction.Value).Holds(before, after):
                break;
            default:
                pending.Add(at + 1);
                break;
        }
    }
}
