using System.Runtime.CompilerServices;

namespace BashSemantics.Engine.State;

/// <summary>
/// A table by <see cref="Name"/> that forks in constant time. Slots are in pages and pages in books, all of which forks share;
/// whoever writes to one that does not carry their <see cref="Ownership"/> stamp copies it first.
/// </summary>
internal struct NameTable<T>()
    where T : class
{
    private const int Bits = NameBlock.Bits, Width = NameBlock.Width;
    private NameBlock?[] books = [];
    private object? booksStamp;

    /// <summary>Most scripts' names all fit here, so they are one step nearer.</summary>
    private NameBlock firstBook = NameBlock.Empty;

    public readonly T? this[Name name]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Unsafe.As<T>(PageOf(name.Id)?[name.Id]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Set(Name name, T? value, object stamp) =>
        (PageOf(name.Id) is { } page && page.Stamp == stamp ? page : CopyPage(name.Id, stamp))[name.Id] = value;

    public readonly List<T> Values()
    {
        List<T> values = [];
        for (int first = 0; first < books.Length * Width * Width; first += Width)
        {
            NameBlock? page = PageOf(first);
            for (int i = 0; page is not null && i < Width; i++)
            {
                if (Unsafe.As<T>(page[i]) is { } value)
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

    private static void AddChanges(NameBlock? before, NameBlock? after, List<(T?, T?)> changes)
    {
        for (int i = 0; before != after && i < Width; i++)
        {
            if (before?[i] != after?[i])
            {
                changes.Add(((T?)before?[i], (T?)after?[i]));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly NameBlock? PageOf(int id)
    {
        int page = id >> Bits;
        return page < Width ? firstBook.BlockAt(page) : LaterPage(page);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private readonly NameBlock? LaterPage(int page) => page >> Bits < books.Length ? books[page >> Bits]?.BlockAt(page) : null;

    private NameBlock CopyPage(int id, object stamp)
    {
        int index = id >> (2 * Bits);
        if (booksStamp != stamp || index >= books.Length)
        {
            var copy = new NameBlock?[Math.Max(books.Length, index + 1)];
            Array.Copy(books, copy, books.Length);
            books = copy;
            booksStamp = stamp;
        }

        NameBlock? book = books[index];
        if (book is null || book.Stamp != stamp)
        {
            book = new NameBlock(book, stamp);
            books[index] = book;
        }

        firstBook = books[0] ?? firstBook;
        var page = new NameBlock(book.BlockAt(id >> Bits), stamp);
        book[id >> Bits] = page;
        return page;
    }
}

/// <summary>
/// A page or a book of a <see cref="NameTable{T}"/>. It is not generic, since precompiled code would then call the runtime for
/// each variable that it reads.
/// </summary>
internal sealed class NameBlock(NameBlock? original, object stamp)
{
    public const int Bits = 5, Width = 1 << Bits;
    private Row slots = original?.slots ?? default;

    public static NameBlock Empty { get; } = new(null, new object());

    public object Stamp { get; } = stamp;

    /// <summary>Only the last <see cref="Bits"/> of the index count.</summary>
    public ref object? this[int index]
    {
        // The indexer of an inline array costs precompiled code a call.
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref Unsafe.Add(ref slots.First, index & (Width - 1)).Value;
    }

    /// <summary>A book's page.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public NameBlock? BlockAt(int index) => Unsafe.As<NameBlock>(this[index]);

    private struct Slot
    {
        public object? Value;
    }

    [InlineArray(Width)]
    private struct Row
    {
        public Slot First;
    }
}
