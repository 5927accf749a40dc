namespace BashSemantics.Engine.Syntax;

/// <summary>
/// One growing array that nested lists share as a stack: note <see cref="Count"/>, add items, then take them as an exact array.
/// A mutable struct, so it lives in a field that is not readonly.
/// </summary>
internal struct ListBuffer<T>
{
    private T[]? items;

    public int Count { get; private set; }

    public readonly ref T this[int index] => ref items![index];

    public void Add(T item)
    {
        if (items is null || Count == items.Length)
        {
            Array.Resize(ref items, Math.Max(8, Count * 2));
        }

        items[Count++] = item;
    }

    public void Truncate(int count) => Count = count;

    public T[] TakeFrom(int start)
    {
        if (start == Count)
        {
            return [];
        }

        var taken = new T[Count - start];
        new ReadOnlySpan<T>(items, start, taken.Length).CopyTo(taken);
        Count = start;
        return taken;
    }
}
