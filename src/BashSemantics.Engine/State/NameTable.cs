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
    private NameBlock firstBook = NameBlock.EmptyBook;

    public readonly T? this[Name name]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Unsafe.As<T>(PageAt(name.Page)[name.Slot]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Set(Name name, T? value, object stamp)
    {
        NameBlock page = PageAt(name.Page);
        if (page.Stamp != stamp)
        {
            page = CopyPage(name.Page, stamp);
        }

        page[name.Slot] = value;
    }

    public readonly List<T> Values()
    {
        List<T> values = [];
        for (int number = 0; number < books.Length * Width; number++)
        {
            NameBlock page = PageAt(number);
            for (int i = 0; page != NameBlock.EmptyPage && i < Width; i++)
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
            for (int page = book * Width; !isShared && page < (book + 1) * Width; page++)
            {
                AddChanges(earlier.PageAt(page), PageAt(page), changes);
            }
        }

        return changes;
    }

    private static void AddChanges(NameBlock before, NameBlock after, List<(T?, T?)> changes)
    {
        for (int i = 0; before != after && i < Width; i++)
        {
            if (before[i] != after[i])
            {
                changes.Add(((T?)before[i], (T?)after[i]));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly NameBlock PageAt(nint page) => page < Width ? firstBook.PageAt(page) : NameBlock.PageIn(books, page);

    private NameBlock CopyPage(nint number, object stamp)
    {
        int index = (int)(number >> Bits), place = (int)(number % Width);
        if (booksStamp != stamp || index >= books.Length)
        {
            var copy = new NameBlock?[Math.Max(books.Length, index + 1)];
            Array.Copy(books, copy, books.Length);
            books = copy;
            booksStamp = stamp;
        }

        NameBlock book = books[index] ?? NameBlock.EmptyBook;
        if (book.Stamp != stamp)
        {
            book = book.CopyFor(stamp);
            books[index] = book;
        }

        firstBook = books[0] ?? firstBook;
        NameBlock page = book.PageAt(place).CopyFor(stamp);
        book[place] = page;
        return page;
    }
}

/// <summary>
/// A page or a book of a <see cref="NameTable{T}"/>. It is not generic, since precompiled code would then call the runtime for
/// each variable that it reads.
/// </summary>
internal sealed class NameBlock
{
    public const int Bits = 5, Width = 1 << Bits;
    private Row slots;

    /// <summary>Stands for each page that nobody has written to, so that a lookup tests for no null. It has no stamp.</summary>
    public static NameBlock EmptyPage { get; } = new();

    public static NameBlock EmptyBook { get; } = BookOfEmptyPages();

    public object? Stamp { get; private init; }

    /// <summary>The index must be below <see cref="Width"/>, and is not checked.</summary>
    public ref object? this[nint index]
    {
        // The indexer of an inline array costs precompiled code a call.
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref Unsafe.Add(ref slots.First, index).Value;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static NameBlock PageIn(NameBlock?[] books, nint page) =>
        page >> Bits < books.Length && books[page >> Bits] is { } book ? book.PageAt(page % Width) : EmptyPage;

    /// <summary>A book's page.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public NameBlock PageAt(nint index) => Unsafe.As<NameBlock>(this[index])!;

    public NameBlock CopyFor(object stamp) => new() { slots = slots, Stamp = stamp };

    private static NameBlock BookOfEmptyPages()
    {
        var book = new NameBlock();
        for (int i = 0; i < Width; i++)
        {
            book[i] = EmptyPage;
        }

        return book;
    }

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
