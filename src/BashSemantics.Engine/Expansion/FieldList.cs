using System.Runtime.CompilerServices;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Expansion;

/// <summary>The words of a command. Unlike a list it gives away its storage, which then serves as arguments or as an array.</summary>
internal sealed class FieldList(int capacity)
{
    private string[] items = new string[capacity];

    public int Count { get; private set; }

    public string this[int index] => items[index];

    public void Restart(int newCapacity)
    {
        items = new string[newCapacity];
        Count = 0;
    }

    public ArraySegment<string> From(int start) => new(items, start, Count - start);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(string field)
    {
        if (Count == items.Length)
        {
            Grow(1);
        }

        StringArrays.At(items, Count++) = field;
    }

    public void AddRange(ReadOnlySpan<string> fields)
    {
        if (Count + fields.Length > items.Length)
        {
            Grow(fields.Length);
        }

        fields.CopyTo(items.AsSpan(Count));
        Count += fields.Length;
    }

    public void RemoveAt(int index)
    {
        Count--;
        Array.Copy(items, index + 1, items, index, Count - index);
        items[Count] = null!;
    }

    private void Grow(int needed) => Array.Resize(ref items, Math.Max(Count + needed + 2, items.Length * 2));
}
