using System.Collections.Concurrent;

namespace BashSemantics.Engine.State;

/// <summary>
/// Keeps one <see cref="Name"/> for a text, for as long as a variable, a function or a plan holds it. After that no table can have
/// an entry under its number, which goes to another name; so generated names do not make a process grow for ever.
/// </summary>
internal sealed class NamePool(Func<string, int, Name> create)
{
    private const int FirstSweep = 4096;
    private readonly ConcurrentDictionary<string, (WeakReference<Name> Name, int Id)> entries = new(concurrencyLevel: 1, capacity: 512);
    private readonly Stack<int> freeIds = new();
    private int lastId, nextSweep = FirstSweep;

    public Name? Find(string text) =>
        entries.TryGetValue(text, out (WeakReference<Name> Name, int) entry) && entry.Name.TryGetTarget(out Name? name) ? name : null;

    public Name Add(string text)
    {
        lock (freeIds)
        {
            if (Find(text) is { } added)
            {
                return added;
            }

            int id = entries.TryGetValue(text, out (WeakReference<Name>, int Id) dead) ? dead.Id : TakeId();
            Name name = create(text, id);
            entries[text] = (new WeakReference<Name>(name), id);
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
        foreach ((string text, (WeakReference<Name> name, int id)) in entries)
        {
            if (!name.TryGetTarget(out _) && entries.TryRemove(text, out _))
            {
                freeIds.Push(id);
            }
        }

        // As many names again as are alive may come before the next sweep, so each pays for a constant share of it.
        nextSweep = Math.Max(FirstSweep, 2 * (lastId - freeIds.Count));
    }
}
