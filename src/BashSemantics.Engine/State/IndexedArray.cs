using System.Runtime.CompilerServices;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.State;

/// <summary>A plain array with null for a gap, until an index far past the others turns it into a dictionary.</summary>
internal sealed class IndexedArray : ShellArray
{
    private const int FreeSlots = 1024, SlotsPerElement = 16;
    private string?[] dense = [];
    private Dictionary<long, string>? sparse;

    /// <summary>Where there is one, it holds all the elements.</summary>
    private Overlay<IndexedArray, long>? overlay;

    public IndexedArray()
    {
    }

    /// <summary>Takes over the storage, whose first <paramref name="count"/> slots hold the elements.</summary>
    public IndexedArray(string[] storage, int count) => (dense, Count, End) = (storage, count, count);

    public IndexedArray(params string[] elements)
        : this(elements, elements.Length)
    {
    }

    /// <summary>One past the highest index.</summary>
    public long End { get; private set; }

    public override string? First
    {
        get => this[0];
        set => this[0] = value;
    }

    /// <summary>Setting null removes the element.</summary>
    public string? this[long index]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => (ulong)index < (ulong)dense.Length ? dense[index] : FindElsewhere(index);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        set
        {
            if (value is not null && (ulong)index < (ulong)dense.Length)
            {
                SetDense(index, value);
            }
            else
            {
                SetElsewhere(index, value);
            }
        }
    }

    public void Add(string value) => this[End] = value;

    public override ArraySegment<string> Values() => ValuesFrom(0);

    /// <summary>The elements whose index is at least <paramref name="start"/>.</summary>
    public ArraySegment<string> ValuesFrom(long start)
    {
        if (overlay is not null)
        {
            return overlay.Merged.ValuesFrom(start);
        }

        if (sparse is null && Count == End)
        {
            return new ArraySegment<string>(dense!, 0, Count).Slice((int)Math.Min(start, Count));
        }

        string[] values = new string[Count];
        int count = 0;
        foreach (long index in Indices())
        {
            if (index >= start)
            {
                values[count++] = this[index]!;
            }
        }

        return new ArraySegment<string>(values, 0, count);
    }

    public long[] Indices()
    {
        if (overlay is not null)
        {
            return overlay.Merged.Indices();
        }

        long[] indices = new long[Count];
        if (sparse is not null)
        {
            sparse.Keys.CopyTo(indices, 0);
            Array.Sort(indices);
            return indices;
        }

        for (int index = 0, count = 0; count < Count; index++)
        {
            if (dense[index] is not null)
            {
                indices[count++] = index;
            }
        }

        return indices;
    }

    public override string[] Keys()
    {
        long[] indices = Indices();
        string[] keys = new string[indices.Length];
        for (int i = 0; i < keys.Length; i++)
        {
            keys[i] = Integers.ToText(indices[i]);
        }

        return keys;
    }

    public override ShellArray Clone() => overlay?.Merged.Clone()
        ?? new IndexedArray { dense = (string?[])dense.Clone(), sparse = sparse is null ? null : new(sparse), Count = Count, End = End };

    public override ShellArray Borrow() => Count < FewestToBorrow
        ? Clone()
        : new IndexedArray { overlay = overlay?.Copy() ?? new(this, (array, index, value) => array[index] = value), Count = Count, End = End };

    private string? FindElsewhere(long index) =>
        overlay is null ? sparse?.GetValueOrDefault(index) : overlay.Find(index) ?? overlay.Lender[index];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SetDense(long index, string value)
    {
        ref string? slot = ref StringArrays.At(dense, (int)index);
        if (slot is null)
        {
            Count++;
            End = Math.Max(End, index + 1);
        }

        slot = value;
    }

    private void SetElsewhere(long index, string? value)
    {
        if (overlay is not null && TrySetOver(overlay, index, value))
        {
            return;
        }

        if (value is null)
        {
            Remove(index);
        }
        else if ((ulong)index < (ulong)dense.Length || TryGrow(index))
        {
            SetDense(index, value);
        }
        else
        {
            sparse![index] = value;
            Count = sparse.Count;
            End = Math.Max(End, index == long.MaxValue ? index : index + 1);
        }
    }

    /// <summary>Where it fails, the array has its own storage from then on.</summary>
    private bool TrySetOver(Overlay<IndexedArray, long> borrowed, long index, string? value)
    {
        bool isNew = this[index] is null;
        if (value is not null && index != long.MaxValue && borrowed.TrySet(index, value))
        {
            if (isNew)
            {
                Count++;
            }

            End = Math.Max(End, index + 1);
            return true;
        }

        dense = borrowed.Merged.dense;
        sparse = borrowed.Merged.sparse;
        overlay = null;
        return false;
    }

    private bool TryGrow(long index)
    {
        if (sparse is null && (ulong)index < FreeSlots + ((ulong)Count * SlotsPerElement))
        {
            Array.Resize(ref dense, (int)Math.Max(index + 1, Math.Max(4, dense.Length * 2L)));
            return true;
        }

        if (sparse is null)
        {
            Dictionary<long, string> elements = [];
            foreach (long existing in Indices())
            {
                elements[existing] = dense[existing]!;
            }

            sparse = elements;
            dense = [];
        }

        return false;
    }

    private void Remove(long index)
    {
        if (this[index] is null)
        {
            return;
        }

        Count--;
        if (sparse is null)
        {
            dense[index] = null;
            while (End > 0 && dense[End - 1] is null)
            {
                End--;
            }
        }
        else if (sparse.Remove(index) && index >= End - 1)
        {
            End = sparse.ContainsKey(index - 1) ? index : sparse.Keys.DefaultIfEmpty(-1).Max() + 1;
        }
    }
}
