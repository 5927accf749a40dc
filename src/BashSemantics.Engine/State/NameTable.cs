using System.Runtime.CompilerServices;

namespace BashSemantics.Engine.State;

/// <summary>
/// A table by <see cref="Name"/> that forks in constant time. Slots are in pages and pages in books, all of which forks share;
/// whoever writes to one that does not carry their <see cref="Ownership"/> stamp copies it first.
/// </summary>
internal struct NameTable<T>()
    where T : class
{
    private const int Bits = 5, Width = 1 << Bits, Mask = Width - 1;
    private static readonly Block<Block<T>> EmptyBook = new(null, new object());
    private Block<Block<T>>?[] books = [];
    private object? booksStamp;

    /// <summary>Most scripts' names all fit here, so they are one step nearer.</summary>
    private Block<Block<T>> firstBook = EmptyBook;

    public readonly T? this[Name name]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => PageOf(name.Id)?.Items[name.Id & Mask];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Set(Name name, T? value, object stamp) =>
        (PageOf(name.Id) is { } page && page.Stamp == stamp ? page : CopyPage(name.Id, stamp)).Items[name.Id & Mask] = value;

    public readonly List<T> Values()
    {
        List<T> values = [];
        for (int first = 0; first < books.Length * Width * Width; first += Width)
        {
            Block<T>? page = PageOf(first);
            for (int i = 0; page is not null && i < Width; i++)
            {
                if (page.Items[i] is { } value)
                {
                    values.Add(value);
                }
            }
        }

        return values;
    }

    /// <summary>The entries that are not the same object in both tables, in time that grows only with the books written.</summary>
    public readonly List<(T? Before, T? After)> ChangesSince(in NameTable<T> earlier)
    {
        List<(T?, T?)> changes = [];
        for (int book = 0; book < books.Length; book++)
        {
            bool isShared = book < earlier.books.Length && earlier.books[book] == books[book];
            for (int page = 0; !isShared && page < Width; page++)
            {
                int first = ((book * Width) + page) * Width;
                AddChanges(earlier.PageOf(first), PageOf(first), changes);
            }
        }

        return changes;
    }

    private static void AddChanges(Block<T>? before, Block<T>? after, List<(T?, T?)> changes)
    {
        for (int i = 0; before != after && i < Width; i++)
        {
            if (before?.Items[i] != after?.Items[i])
            {
                changes.Add((before?.Items[i], after?.Items[i]));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly Block<T>? PageOf(int id)
    {
        uint page = (uint)id >> Bits;
        return page < Width ? firstBook.Items[(int)page] : LaterPage(page);
    }

    private readonly Block<T>? LaterPage(uint page) => page >> Bits < books.Length ? books[page >> Bits]?.Items[(int)page & Mask] : null;

    private Block<T> CopyPage(int id, object stamp)
    {
        int index = id >> (2 * Bits);
        if (booksStamp != stamp || index >= books.Length)
        {
            var copy = new Block<Block<T>>?[Math.Max(books.Length, index + 1)];
            Array.Copy(books, copy, books.Length);
            books = copy;
            booksStamp = stamp;
        }

        Block<Block<T>>? book = books[index];
        if (book is null || book.Stamp != stamp)
        {
            book = new Block<Block<T>>(book, stamp);
            books[index] = book;
        }

        firstBook = books[0] ?? firstBook;
        ref Block<T>? page = ref book.Items[(id >> Bits) & Mask];
        page = new Block<T>(page, stamp);
        return page;
    }

    private sealed class Block<TItem>(Block<TItem>? original, object stamp)
        where TItem : class
    {
        public readonly object Stamp = stamp;
        public Row<TItem> Items = original?.Items ?? default;
    }

    [InlineArray(Width)]
    private struct Row<TItem>
        where TItem : class
    {
        private TItem? first;
    }
}
