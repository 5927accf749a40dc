using System.Runtime.InteropServices;

namespace BashSemantics.Engine.State;

/// <summary>A large array that belongs to another shell, and the few elements that this shell has set over it.</summary>
internal sealed class Overlay<TArray, TKey>(TArray lender, Action<TArray, TKey, string> store)
    where TArray : ShellArray
    where TKey : IEquatable<TKey>
{
    private const int MostEdits = 16;

    /// <summary>In the order in which they were made, which shows in the order of an associative array's keys.</summary>
    private List<(TKey Key, string Value)> edits = [];
    private TArray? merged;

    public TArray Lender => lender;

    /// <summary>An array of its own with the same content. Forks on other threads may make it at once, which is harmless.</summary>
    public TArray Merged => merged ??= Merge();

    public Overlay<TArray, TKey> Copy() => new(lender, store) { edits = [.. edits] };

    /// <summary>Null where the lender's element shows.</summary>
    public string? Find(TKey key) => IndexOf(key) is >= 0 and int index ? edits[index].Value : null;

    /// <summary>False once it is better to go on with <see cref="Merged"/>.</summary>
    public bool TrySet(TKey key, string value)
    {
        int index = IndexOf(key);
        if (merged is not null || (index < 0 && edits.Count == MostEdits))
        {
            return false;
        }

        if (index < 0)
        {
            edits.Add((key, value));
        }
        else
        {
            edits[index] = (key, value);
        }

        return true;
    }

    private int IndexOf(TKey key)
    {
        Span<(TKey Key, string Value)> all = CollectionsMarshal.AsSpan(edits);
        int index = all.Length - 1;
        while (index >= 0 && !all[index].Key.Equals(key))
        {
            index--;
        }

        return index;
    }

    private TArray Merge()
    {
        var array = (TArray)lender.Clone();
        foreach ((TKey key, string value) in edits)
        {
            store(array, key, value);
        }

        return array;
    }
}
