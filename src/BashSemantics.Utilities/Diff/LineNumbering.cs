using System.Numerics;

namespace BashSemantics.Utilities.Diff;

/// <summary>Gives equal lines equal numbers, from 0 up, without copying them.</summary>
/// <param name="capacity">How many lines there are at most.</param>
internal sealed class LineNumbering(int capacity)
{
    /// <summary>An open hash table. A slot has a line's hash in its upper half, and its number plus one in the lower.</summary>
    private readonly ulong[] slots = new ulong[BitOperations.RoundUpToPowerOf2((uint)(capacity + (capacity / 4) + 1))];
    private readonly int[] firstLines = new int[capacity];
    private readonly List<(Document Document, int FirstNumber)> sources = [];
    private int count;

    /// <summary>A line is first tried against the one after its predecessor's twin, which spares most of a like file the table.</summary>
    public int[] Number(Document document, int start, int end)
    {
        sources.Add((document, count));
        int known = count;
        int[] numbers = new int[end - start];
        for (int i = 0, guess = 0; i < numbers.Length; guess = numbers[i++] + 1)
        {
            ReadOnlySpan<byte> line = document[start + i];
            numbers[i] = guess < known && line.SequenceEqual(LineOf(guess)) ? guess : Find(line, start + i);
        }

        return numbers;
    }

    private ReadOnlySpan<byte> LineOf(int number) =>
        (number >= sources[^1].FirstNumber ? sources[^1] : sources[0]).Document[firstLines[number]];

    private int Find(ReadOnlySpan<byte> line, int index)
    {
        uint hash = ByteHash.Of(line);
        int mask = slots.Length - 1;
        int at = (int)hash & mask;
        for (; slots[at] != 0; at = (at + 1) & mask)
        {
            int number = (int)(uint)slots[at] - 1;
            if (slots[at] >> 32 == hash && line.SequenceEqual(LineOf(number)))
            {
                return number;
            }
        }

        firstLines[count] = index;
        slots[at] = ((ulong)hash << 32) | (uint)++count;
        return count - 1;
    }
}
