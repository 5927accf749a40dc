using System.Collections.Concurrent;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.State;

/// <summary>
/// Keeps one <see cref="Name"/> for a text, for as long as a variable, a function or a plan holds it. After that no table can have
/// an entry under its number, which goes to another name; so generated names do not make a process grow for ever.
/// </summary>
internal sealed class NamePool(Func<string, int, Name> create)
{
    private const int FirstSweep = 4096, RecentSlots = 2048;
    private readonly ConcurrentDictionary<string, Entry> entries = new(concurrencyLevel: 1, capacity: 512);
    private readonly Stack<int> freeIds = new();

    /// <summary>Builtins ask for the same few names again and again. Any name is safe in any slot, so threads may race on them.</summary>
    private readonly Name?[] recent = new Name[RecentSlots];
    private int lastId, nextSweep = FirstSweep;

    public Name? Find(string text)
    {
        int slot = TextHash.Of(ByteString.View(text)) & (RecentSlots - 1);
        if (recent[slot] is { } name && name.Text == text)
        {
            return name;
        }

        return entries.TryGetValue(text, out Entry? entry) ? recent[slot] = (Name?)entry.Target : null;
    }

    public Name Add(string text)
    {
        lock (freeIds)
        {
            if (Find(text) is { } added)
            {
                return added;
            }

            int id = entries.TryGetValue(text, out Entry? dead) ? dead.Id : TakeId();
            Name name = create(text, id);
            entries[text] = new Entry(name);
            return name;
        }
    }

    private int TakeId()
    {
        if (freeIds.Count == 0 && lastId >= nextSweep)
        {
            Sweep();
        }

        return freeIds.Count > 0 ? freeIds.Pop() : ++lastId;
    }

    private void Sweep()
    {
        foreach ((string text, Entry entry) in entries)
        {
            if (!entry.IsAlive && entries.TryRemove(text, out _))
            {
                freeIds.Push(entry.Id);
            }
        }

        // As many names again as are alive may come before the next sweep, so each pays for a constant share of it.
        nextSweep = Math.Max(FirstSweep, 2 * (lastId - freeIds.Count));
    }

    private sealed class Entry(Name name) : WeakReference(name)
    {
        public int Id { get; } = name.Id;
    }
}
