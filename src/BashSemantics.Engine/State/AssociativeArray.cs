using System.Runtime.CompilerServices;

namespace BashSemantics.Engine.State;

/// <summary>
/// A hash table that lists its keys in bash's order, which scripts print. That order follows from the hash (32-bit FNV-1 over
/// signed bytes), from new keys going to the front of their bucket, and from growing fourfold at two keys a bucket.
/// </summary>
internal sealed class AssociativeArray(int bucketCount = AssociativeArray.UsualBuckets) : ShellArray
{
    /// <summary>Bash gives each of its tables a size of its own, which shows in the order of the keys.</summary>
    public const int UsualBuckets = 1024, ConvertedBuckets = 128, AliasBuckets = 64, CommandBuckets = 256;

    /// <summary>A table with few keys has fewer buckets than bash would, and puts them in its order when it lists them.</summary>
    private const int FewBuckets = 16, MostInFewBuckets = 16;

    /// <summary>How many buckets bash would have by now.</summary>
    private int bucketCount = bucketCount;

    /// <summary>Links count from 1, so that 0 ends a chain.</summary>
    private int[] buckets = new int[Math.Min(bucketCount, FewBuckets)];
    private Entry[] entries = new Entry[4];
    private int used, free;

    /// <summary>Where there is one, it holds all the elements.</summary>
    private Overlay<AssociativeArray, string>? overlay;

    public override string? First
    {
        get => this["0"];
        set => this["0"] = value;
    }

    private AssociativeArray Whole => overlay?.Merged ?? this;

    /// <summary>Setting null removes the key.</summary>
    public string? this[string key]
    {
        get
        {
            if (overlay is not null)
            {
                return overlay.Find(key) ?? overlay.Lender[key];
            }

            return LinkTo(key, Hash(key)) is > 0 and int found ? entries[found].Value : null;
        }

        set
        {
            if (overlay is not null && TrySetOver(overlay, key, value))
            {
                return;
            }

            uint hash = Hash(key);
            ref int link = ref LinkTo(key, hash);
            int found = link;
            if (found > 0 && value is not null)
            {
                entries[found].Value = value;
            }
            else if (found > 0)
            {
                link = entries[found].Next;
                entries[found] = new Entry { Next = free };
                free = found;
                Count--;
            }
            else if (value is not null)
            {
                Insert(new Entry { Key = key, Value = value, Hash = hash });
            }
        }
    }

    /// <summary>Appends to a key's value with one lookup. False, with nothing done, unless this array itself holds the key.</summary>
    public bool TryAppend(string key, string suffix, ShellLimits limits)
    {
        if (overlay is not null || LinkTo(key, Hash(key)) is not (> 0 and int found))
        {
            return false;
        }

        ref string value = ref entries[found].Value;
        limits.CheckString((long)value.Length + suffix.Length);
        value += suffix;
        return true;
    }

    public override ArraySegment<string> Values() => Whole.List(keys: false);

    public override string[] Keys() => Whole.List(keys: true);

    public override ShellArray Clone() => Copy();

    public override ShellArray Borrow() => Count < FewestToBorrow
        ? Copy()
        : new AssociativeArray(0) { overlay = overlay?.Copy() ?? new(this, (array, key, value) => array[key] = value), Count = Count };

    /// <summary>An empty table of the same size.</summary>
    public AssociativeArray Emptied() => new(Whole.bucketCount);

    public AssociativeArray Copy() => overlay?.Merged.Copy()
        ?? new(bucketCount)
        {
            buckets = (int[])buckets.Clone(),
            entries = (Entry[])entries.Clone(),
            used = used,
            free = free,
            Count = Count,
        };

    public static uint Hash(string key)
    {
        const uint FnvBasis = 2166136261, FnvPrime = 16777619;
        uint hash = FnvBasis;
        foreach (char c in key)
        {
            hash = (hash * FnvPrime) ^ (uint)(sbyte)c;
        }

        return hash;
    }

    /// <summary>Where it fails, the array has its own storage from then on.</summary>
    private bool TrySetOver(Overlay<AssociativeArray, string> borrowed, string key, string? value)
    {
        bool isNew = this[key] is null;
        if (value is not null && borrowed.TrySet(key, value))
        {
            if (isNew)
            {
                Count++;
            }

            return true;
        }

        AssociativeArray own = borrowed.Merged;
        bucketCount = own.bucketCount;
        buckets = own.buckets;
        entries = own.entries;
        used = own.used;
        free = own.free;
        overlay = null;
        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref int LinkTo(string key, uint hash)
    {
        ref int link = ref buckets[hash & (buckets.Length - 1)];
        while (link > 0 && (entries[link].Hash != hash || entries[link].Key != key))
        {
            link = ref entries[link].Next;
        }

        return ref link;
    }

    private void Insert(Entry entry)
    {
        if (buckets.Length < bucketCount && Count >= MostInFewBuckets)
        {
            Spread();
        }

        if (Count >= bucketCount * 2)
        {
            Grow();
        }

        int slot = free > 0 ? free : ++used;
        if (slot == entries.Length)
        {
            Array.Resize(ref entries, slot * 2);
        }

        free = entries[slot].Next;
        entries[slot] = entry;
        PutInFront(slot);
        Count++;
    }

    /// <summary>Moves to as many buckets as bash has, and keeps the order.</summary>
    private void Spread()
    {
        int[] slots = SlotsInOrder();
        buckets = new int[bucketCount];
        for (int i = slots.Length - 1; i >= 0; i--)
        {
            PutInFront(slots[i]);
        }
    }

    private void Grow()
    {
        int[] old = buckets;
        bucketCount *= 4;
        buckets = new int[bucketCount];
        foreach (int head in old)
        {
            for (int slot = head, next; slot > 0; slot = next)
            {
                next = entries[slot].Next;
                PutInFront(slot);
            }
        }
    }

    private void PutInFront(int slot)
    {
        ref int head = ref buckets[entries[slot].Hash & (buckets.Length - 1)];
        entries[slot].Next = head;
        head = slot;
    }

    private string[] List(bool keys)
    {
        int[] slots = SlotsInOrder();
        string[] items = new string[slots.Length];
        for (int i = 0; i < items.Length; i++)
        {
            items[i] = keys ? entries[slots[i]].Key : entries[slots[i]].Value;
        }

        return items;
    }

    private int[] SlotsInOrder()
    {
        int[] slots = new int[Count];
        for (int bucket = 0, count = 0; count < slots.Length; bucket++)
        {
            for (int slot = buckets[bucket]; slot > 0; slot = entries[slot].Next)
            {
                // With all of bash's buckets they come in order, and nothing moves.
                int place = count++;
                for (; place > 0 && BucketInBash(slots[place - 1]) > BucketInBash(slot); place--)
                {
                    slots[place] = slots[place - 1];
                }

                slots[place] = slot;
            }
        }

        return slots;
    }

    private long BucketInBash(int slot) => entries[slot].Hash & (bucketCount - 1);

    private struct Entry
    {
        public string Key, Value;
        public uint Hash;
        public int Next;
    }
}
