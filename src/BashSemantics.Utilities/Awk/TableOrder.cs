namespace BashSemantics.Utilities.Awk;

/// <summary>The orders that <c>PROCINFO["sorted_in"]</c>, <c>asort</c> and <c>asorti</c> can name.</summary>
internal static class TableOrder
{
    private sealed record Entry(string Key, Cell Cell)
    {
        public int Rank { get; init; }

        public double Number { get; init; }

        public string Text { get; init; } = "";
    }

    /// <summary>The keys for <c>for (key in table)</c>.</summary>
    public static string[] LoopKeys(Runtime runtime, Table table) =>
        runtime.FindGlobal("PROCINFO")?.Table?.Find("sorted_in") is { } order
            ? Keys(runtime, table, runtime.Text(order.Value))
            : table.Keys();

    public static Value Sort(Runtime runtime, Expression[] arguments, bool byKey)
    {
        Table source = BuiltinLibrary.TableOf(arguments[0], runtime);
        Table target = arguments.Length > 1 ? BuiltinLibrary.TableOf(arguments[1], runtime) : source;
        string order = arguments.Length > 2 ? arguments[2].Text(runtime) : "";
        if (order == "")
        {
            order = byKey ? "@ind_str_asc" : "@val_type_asc";
        }

        Cell[] sorted = Array.ConvertAll(Keys(runtime, source, order), key => byKey ? new Cell { Value = key } : source[key].Clone());
        target.Clear();
        foreach (Cell cell in sorted)
        {
            target.Put(Numbers.Text(target.Count + 1), cell);
        }

        return sorted.Length;
    }

    private static string[] Keys(Runtime runtime, Table table, string order)
    {
        string[] keys = table.Keys();
        if (order is "" or "@unsorted")
        {
            return keys;
        }

        if (order.Split('_') is ["@ind", "str" or "num", "asc" or "desc"] or ["@val", "str" or "num" or "type", "asc" or "desc"])
        {
            string measure = order[..order.LastIndexOf('_')];
            Entry[] entries = Array.ConvertAll(keys, key => Measure(runtime, new Entry(key, table[key]), measure));
            Array.Sort(entries, order.EndsWith("desc", StringComparison.Ordinal) ? (x, y) => Compare(y, x) : Compare);
            return Array.ConvertAll(entries, entry => entry.Key);
        }

        if (runtime.Functions.GetValueOrDefault(order) is not { Body: not null } function)
        {
            throw new UtilityException($"fatal: sort comparison function `{order}' is not defined");
        }

        MergeSort(keys, new string[keys.Length], (x, y) => Ask(runtime, function, table, x, y));
        return keys;
    }

    private static Entry Measure(Runtime runtime, Entry entry, string measure)
    {
        Value value = measure.StartsWith("@ind", StringComparison.Ordinal) ? entry.Key : entry.Cell.Value;
        if (measure[1] == 'v' && entry.Cell.Table is not null)
        {
            return entry with { Rank = 2 };
        }

        return measure[5..] switch
        {
            "num" => entry with { Number = value.Number, Text = runtime.Text(value) },
            "type" when value.IsNumeric(out double number) => entry with { Number = number },
            _ => entry with { Rank = 1, Text = runtime.Fold(runtime.Text(value)) },
        };
    }

    private static int Compare(Entry x, Entry y)
    {
        int order = (x.Rank, x.Number).CompareTo((y.Rank, y.Number));
        if (order == 0)
        {
            order = string.CompareOrdinal(x.Text, y.Text);
        }

        return order != 0 ? order : string.CompareOrdinal(x.Key, y.Key);
    }

    private static double Ask(Runtime runtime, Function function, Table table, string x, string y)
    {
        var locals = new Cell[Math.Max(4, function.ParameterCount)];
        locals[0] = new Cell { Value = x };
        locals[1] = new Cell { Value = table[x].Value, Table = table[x].Table };
        locals[2] = new Cell { Value = y };
        locals[3] = new Cell { Value = table[y].Value, Table = table[y].Table };
        return function.Invoke(runtime, locals).Number;
    }

    /// <summary>.NET's sorts object to a comparison that contradicts itself, and wrap the exception by which it exits.</summary>
    private static void MergeSort(Span<string> items, Span<string> spare, Func<string, string, double> compare)
    {
        int half = items.Length / 2;
        if (half == 0)
        {
            return;
        }

        MergeSort(items[..half], spare, compare);
        MergeSort(items[half..], spare, compare);
        items[..half].CopyTo(spare);
        for (int left = 0, right = half, next = 0; left < half; next++)
        {
            items[next] = right < items.Length && compare(spare[left], items[right]) > 0 ? items[right++] : spare[left++];
        }
    }
}
