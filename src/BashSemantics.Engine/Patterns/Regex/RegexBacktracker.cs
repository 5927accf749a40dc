using System.Runtime.CompilerServices;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Patterns;

/// <summary>
/// Finds matches and their groups by trying every path in order of preference and keeping the first that goes furthest. Once a
/// search proves costly it remembers which choices it has made where, so its time is bounded by program size times text length.
/// Back-references need a slower memory, <see cref="CaptureMemory"/>, which starts later.
/// </summary>
internal sealed class RegexBacktracker(RegexProgram program)
{
    private const int StepsBeforeRemembering = 400;
    private const int StepsBetweenCancellationChecks = 1 << 16;
    private const int LargestArray = 1 << 27;

    private readonly RegexInstruction[] code = program.Code;
    private readonly bool utf8 = program.IsUtf8;
    private readonly int[] slots = new int[program.SlotCount];
    private Frame[] stack = new Frame[16];
    private int stepsLeft;

    // One bit for each choice at each position from `origin` on. Words are cleared when the search first reaches them.
    private ulong[] tried = [];
    private int origin, clearedWords;
    private bool remembering;
    private CaptureMemory? captureMemory;

    /// <summary>With no room for groups, the first match found is good enough.</summary>
    public bool Search<T>(ReadOnlySpan<T> text, int from, Span<int> groups, CancellationToken cancellation)
        where T : unmanaged
    {
        remembering = false;
        captureMemory = null;
        stepsLeft = program.HasBackReferences ? StepsBetweenCancellationChecks : StepsBeforeRemembering;
        ClearSlots();
        if (program.IsAnchored)
        {
            return from == 0 && MatchAt(text, 0, groups, cancellation);
        }

        bool[]? first = program.FirstBytes;
        for (int start = from; start < text.Length; start++)
        {
            byte lead = RegexText.At(text, start);
            if ((first is null || first[lead]) && MatchAt(text, start, groups, cancellation))
            {
                return true;
            }

            if (lead >= 0x80)
            {
                RegexText.Decode(text, start, utf8, out int width);
                start += width - 1;
            }
        }

        return first is null && MatchAt(text, text.Length, groups, cancellation);
    }

    private void ClearSlots()
    {
        foreach (ref int slot in slots.AsSpan())
        {
            slot = -1;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool MatchAt<T>(ReadOnlySpan<T> text, int start, Span<int> groups, CancellationToken cancellation)
        where T : unmanaged
    {
        int at = 0, position = start, depth = 0, furthest = -1;
        while (true)
        {
            ref RegexInstruction instruction = ref code[at++];
            switch (instruction.Operation)
            {
                case RegexOperation.Byte:
                    if (position < text.Length && RegexText.At(text, position++) == instruction.Value)
                    {
                        continue;
                    }

                    break;
                case RegexOperation.Set:
                    int width = MemberWidth(instruction.Set!, text, position);
                    if (width > 0)
                    {
                        position += width;
                        continue;
                    }

                    break;
                case RegexOperation.Run or RegexOperation.WholeRun:
                    int end = remembering ? EndOfUntriedRun(in instruction, text, position) : EndOfRun(instruction.Set!, text, position);
                    if (end < 0)
                    {
                        break;
                    }

                    if (end > position && instruction.Operation == RegexOperation.Run)
                    {
                        Push(depth++, new Frame(at, end, position));
                    }

                    stepsLeft -= (end - position) >> 3;
                    position = end;
                    continue;
                case RegexOperation.Split:
                    if (remembering && !TryFirstTime(instruction.Choice, position))
                    {
                        break;
                    }

                    Push(depth++, new Frame(instruction.Other, position, Frame.NoRun));
                    at = instruction.Value;
                    continue;
                case RegexOperation.Jump:
                    at = instruction.Value;
                    continue;
                case RegexOperation.Save or RegexOperation.Clear:
                    // With no choice to go back to, a failure ends the attempt, which empties all the slots.
                    if (depth > 0)
                    {
                        Push(depth++, new Frame(~instruction.Value, slots[instruction.Value], Frame.NoRun));
                    }

                    slots[instruction.Value] = instruction.Operation == RegexOperation.Save ? position : -1;
                    continue;
                case RegexOperation.RequireProgress when slots[instruction.Value] != position:
                case RegexOperation.Assert when RegexText.Holds((RegexAssertion)instruction.Value, text, position, utf8):
                    continue;
                case RegexOperation.BackReference:
                    position = EndOfRepeatedGroup(instruction.Value, text, position);
                    if (position >= 0)
                    {
                        continue;
                    }

                    break;
                case RegexOperation.Accept when position > furthest:
                    slots[0] = start;
                    slots[1] = furthest = position;
                    slots.AsSpan(0, Math.Min(groups.Length, 2 * (program.GroupCount + 1))).CopyTo(groups);
                    if (position == text.Length || groups.IsEmpty)
                    {
                        return true;
                    }

                    break;
            }

            if (--stepsLeft < 0)
            {
                TakeStock(start, cancellation);
            }

            for (; depth > 0 && stack[depth - 1].Resume < 0; depth--)
            {
                slots[~stack[depth - 1].Resume] = stack[depth - 1].Position;
            }

            if (depth == 0)
            {
                if (slots.Length > 2 && furthest < 0)
                {
                    ClearSlots();
                }

                return furthest >= 0;
            }

            ref Frame frame = ref stack[depth - 1];
            at = frame.Resume;
            if (frame.RunStart != Frame.NoRun)
            {
                frame.Position = ShortenRun(in frame, text);
            }

            position = frame.Position;
            depth -= position > frame.RunStart ? 0 : 1;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int MemberWidth<T>(RegexSet set, ReadOnlySpan<T> text, int position)
        where T : unmanaged
    {
        if (position == text.Length)
        {
            return 0;
        }

        byte lead = RegexText.At(text, position);
        if (set.Bytes[lead])
        {
            return 1;
        }

        return lead >= 0x80 && set.Contains(RegexText.Decode(text, position, utf8, out int width)) ? width : 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int EndOfRun<T>(RegexSet set, ReadOnlySpan<T> text, int position)
        where T : unmanaged
    {
        bool[] members = set.Bytes;
        int width;
        do
        {
            while ((uint)position < (uint)text.Length && members[RegexText.At(text, position)])
            {
                position++;
            }

            width = MemberWidth(set, text, position);
            position += width;
        }
        while (width > 0);
        return position;
    }

    /// <summary>Stops short of the part of the run that an earlier path has explored. Returns -1 if nothing is left to try.</summary>
    private int EndOfUntriedRun<T>(in RegexInstruction run, ReadOnlySpan<T> text, int position)
        where T : unmanaged
    {
        int end = -1;
        while (TryFirstTime(run.Choice, position))
        {
            end = position;
            position += MemberWidth(run.Set!, text, position);
            if (position == end)
            {
                return end;
            }
        }

        return run.Operation == RegexOperation.Run ? end : -1;
    }

    /// <summary>Gives back one character, or all those up to the byte that must come next.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int ShortenRun<T>(in Frame frame, ReadOnlySpan<T> text)
        where T : unmanaged
    {
        int next = frame.Resume, position = frame.Position;
        while (code[next].Operation == RegexOperation.Save)
        {
            next++;
        }

        if (code[next] is not { Operation: RegexOperation.Byte, Value: int wanted })
        {
            return RegexText.Previous(text, position, utf8);
        }

        do
        {
            position--;
        }
        while (position > frame.RunStart && RegexText.At(text, position) != wanted);
        return position;
    }

    private int EndOfRepeatedGroup<T>(int group, ReadOnlySpan<T> text, int position)
        where T : unmanaged
    {
        int index = slots[2 * group], end = slots[(2 * group) + 1];
        bool ignoreCase = (program.Flags & RegexFlags.IgnoreCase) != 0;
        while (index < end && position < text.Length)
        {
            int wanted = RegexText.Decode(text, index, utf8, out int wantedWidth);
            int found = RegexText.Decode(text, position, utf8, out int width);
            bool foldsCase = ignoreCase && (utf8 || wanted < 0x80);
            if (wanted != found && !(foldsCase && CharacterClasses.Fold(wanted) == CharacterClasses.Fold(found)))
            {
                return -1;
            }

            index += wantedWidth;
            position += width;
        }

        return end >= 0 && index == end ? position : -1;
    }

    private void TakeStock(int start, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        stepsLeft = StepsBetweenCancellationChecks;
        if (!remembering)
        {
            captureMemory = program.HasBackReferences ? new CaptureMemory(code, slots) : null;
            remembering = true;
            origin = start;
            clearedWords = 0;
        }
    }

    private bool TryFirstTime(int choice, int position)
    {
        if (captureMemory is not null)
        {
            return captureMemory.TryFirstTime(choice, position);
        }

        long bit = ((long)(position - origin) * program.ChoiceCount) + choice, word = bit >> 6;
        if (word >= clearedWords)
        {
            if (word >= tried.Length)
            {
                Grow(ref tried, word + 1);
            }

            tried.AsSpan(clearedWords..(int)(word + 1)).Clear();
            clearedWords = (int)word + 1;
        }

        ulong before = tried[word];
        tried[word] |= 1UL << (int)bit;
        return tried[word] != before;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Push(int depth, Frame frame)
    {
        if (depth == stack.Length)
        {
            Grow(ref stack, depth);
        }

        stack[depth] = frame;
    }

    private static void Grow<TItem>(ref TItem[] array, long needed) =>
        Array.Resize(ref array, needed < LargestArray ? (int)needed * 2 : throw new LimitException("regular expression: memory exhausted"));

    /// <summary>A choice to go back to or, when <c>Resume</c> is the complement of a slot's number, a value to put back there.</summary>
    private struct Frame(int resume, int position, int runStart)
    {
        public const int NoRun = int.MaxValue;

        public readonly int Resume = resume;
        public readonly int RunStart = runStart;
        public int Position = position;
    }
}
