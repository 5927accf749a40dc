using System.Runtime.CompilerServices;

namespace BashSemantics.Engine.Syntax;

/// <summary>
/// One growing array that nested lists share as a stack: note <see cref="Count"/>, add items, then take them as an exact array.
/// A mutable struct, so it lives in a field that is not readonly.
/// </summary>
internal struct ListBuffer<T>
{
    // Storing into an array of structs needs no check of the item's type.
    private Slot[]? slots;

    public int Count { get; private set; }

    public readonly ref T this[int index] => ref slots![index].Item;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(T item)
    {
        if (slots is null || Count == slots.Length)
        {
            Grow();
        }

        slots![Count++].Item = item;
    }

    public void Truncate(int count) => Count = count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T[] TakeFrom(int start)
    {
        if (start == Count)
        {
            return [];
        }

        var taken = new T[Count - start];
        for (int i = 0; i < taken.Length; i++)
        {
            taken[i] = slots![start + i].Item;
        }

        Count = start;
        return taken;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Grow() => Array.Resize(ref slots, Math.Max(8, Count * 2));

    private struct Slot
    {
        public T Item;
    }
}
