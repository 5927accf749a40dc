using System.Runtime.CompilerServices;

namespace BashSemantics.Engine.State;

/// <summary>
/// A table by <see cref="Name"/> that forks in constant time. Forks share its pages; whoever writes to a page that does not
/// carry their <see cref="Ownership"/> stamp copies it first.
/// </summary>
internal struct NameTable<T>()
    where T : class
{
    private const int PageBits = 5, PageSize = 1 << PageBits;
    private Page?[] pages = [];
    private object? pagesStamp;

    public readonly T? this[Name name]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            Page?[] all = pages;
            int index = name.Id >> PageBits;
            return (uint)index < (uint)all.Length && all[index] is { } page ? page.Slots[name.Id & (PageSize - 1)] : null;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Set(Name name, T? value, object stamp)
    {
        int index = name.Id >> PageBits;
        Page page = (uint)index < (uint)pages.Length && pages[index] is { } own && own.Stamp == stamp ? own : CopyPage(index, stamp);
        page.Slots[name.Id & (PageSize - 1)] = value;
    }

    public readonly List<T> Values()
    {
        List<T> values = [];
        foreach (Page? page in pages)
        {
            for (int i = 0; page is not null && i < PageSize; i++)
            {
                if (page.Slots[i] is { } value)
                {
                    values.Add(value);
                }
            }
        }

        return values;
    }

    /// <summary>The entries that are not the same object in both tables, in time that grows only with the pages written.</summary>
    public readonly List<(T? Before, T? After)> ChangesSince(in NameTable<T> earlier)
    {
        List<(T?, T?)> changes = [];
        for (int index = 0; index < pages.Length; index++)
        {
            Page? before = index < earlier.pages.Length ? earlier.pages[index] : null, after = pages[index];
            for (int i = 0; before != after && i < PageSize; i++)
            {
                if (before?.Slots[i] != after?.Slots[i])
                {
                    changes.Add((before?.Slots[i], after?.Slots[i]));
                }
            }
        }

        return changes;
    }

    private Page CopyPage(int index, object stamp)
    {
        if (pagesStamp != stamp || index >= pages.Length)
        {
            var copy = new Page?[index < pages.Length ? pages.Length : index + 1 + (index / 2)];
            Array.Copy(pages, copy, pages.Length);
            (pages, pagesStamp) = (copy, stamp);
        }

        var page = new Page(stamp);
        if (pages[index] is { } shared)
        {
            page.Slots = shared.Slots;
        }

        return pages[index] = page;
    }

    private sealed class Page(object stamp)
    {
        public readonly object Stamp = stamp;
        public SlotArray Slots;
    }

    [InlineArray(PageSize)]
    private struct SlotArray
    {
        private T? first;
    }
}
