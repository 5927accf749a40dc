using System.Runtime.InteropServices;

namespace BashSemantics.Utilities.Awk;

/// <summary>A variable or an element of an array. Its first use decides whether a variable is a scalar or an array.</summary>
internal sealed class Cell
{
    public Value Value = Value.Unset;

    /// <summary>For a parameter, the caller's variable, which becomes an array if the parameter does.</summary>
    public Cell? Origin { get; init; }

    public Table? Table { get; set; }

    public bool IsUnused => Table is null && Value.IsUnassigned;

    /// <summary>A copy that shares nothing with this one.</summary>
    public Cell Clone()
    {
        LimitException.ProbeStack();
        var copy = new Cell { Value = Value, Table = Table is null ? null : new Table() };
        foreach (string key in Table?.Keys() ?? [])
        {
            copy.Table!.Put(key, Table![key].Clone());
        }

        return copy;
    }

    public Table AsTable(string name)
    {
        LimitException.ProbeStack();
        return Table ??= IsUnused
            ? Origin?.AsTable(name) ?? new Table()
            : throw new UtilityException($"fatal: attempt to use scalar `{name}' as an array");
    }
}

/// <summary>An associative array.</summary>
internal sealed class Table
{
    private readonly Dictionary<string, Cell> cells = [];

    public int Count => cells.Count;

    /// <summary>Asking for an element makes it.</summary>
    public Cell this[string key] => CollectionsMarshal.GetValueRefOrAddDefault(cells, key, out _) ??= new Cell();

    public Cell this[long index] => this[index.Text()];

    public Cell? Find(string key) => cells.GetValueOrDefault(key);

    public void Put(string key, Cell cell) => cells[key] = cell;

    public bool Contains(string key) => cells.ContainsKey(key);

    public void Remove(string key) => cells.Remove(key);

    public void Clear() => cells.Clear();

    /// <summary>POSIX promises no order, but scripts count on gawk's rising one when all the keys are whole numbers.</summary>
    public string[] Keys()
    {
        string[] keys = [.. cells.Keys];
        long[] indexes = new long[keys.Length];
        for (int i = 0; i < keys.Length; i++)
        {
            if (!long.TryParse(keys[i], NumberStyles.None, CultureInfo.InvariantCulture, out indexes[i]))
            {
                return keys;
            }
        }

        Array.Sort(indexes, keys);
        return keys;
    }
}
