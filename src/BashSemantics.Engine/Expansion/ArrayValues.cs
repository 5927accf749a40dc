using BashSemantics.Engine.State;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Expansion;

/// <summary>An expanded array literal, ready to be assigned once.</summary>
/// <param name="places">The subscripts that some of the values have, in order.</param>
internal readonly struct ArrayValues(FieldList values, List<ArrayValues.Place>? places, bool arePairs = false)
{
    /// <summary>The value, if there is just one and it has no subscript.</summary>
    public string? Only => places is null && values.Count == 1 ? values[0] : null;

    public static ArrayValues Of(string value)
    {
        var values = new FieldList(1);
        values.Add(value);
        return new ArrayValues(values, places: null);
    }

    public bool AssignTo(ExpansionContext context, Target target, bool append)
    {
        bool associative = target.Variable?.Has(VariableFlags.Associative) == true;
        if (places is null && !append && !associative)
        {
            return context.AssignArray(target, values.From(0));
        }

        if (!context.CanAssignList(ref target))
        {
            return false;
        }

        Variable variable = context.Open(target);
        ShellArray old = variable.EnsureArray();
        ShellArray array = old;
        if (!append)
        {
            array = old is AssociativeArray table ? table.Emptied() : new IndexedArray();
        }
        variable.Set(array);
        long next = 0;
        if (array is IndexedArray indexed)
        {
            // No index follows the highest, where bash would go on with negative ones.
            next = indexed[indexed.End] is null ? indexed.End : -1;
        }

        for (int i = 0, used = 0; i < values.Count; i++)
        {
            Place? place = used < places?.Count && places[used].Position == i ? places[used++] : null;
            Element element = place is null
                ? new Element(associative ? "" : null, next)
                : Subscript.Expanded(place.Key).Locate(context, variable);
            if (!element.IsValid)
            {
                context.ReportError(Describe(target.Name, place, values[i], associative));
                continue;
            }

            string? before = null;
            if (place is { Appends: true })
            {
                before = associative ? ((AssociativeArray)old)[place.Key] : element.In(variable);
            }

            element.Store(array, context.Convert(variable, before, values[i]).Text);
            next = element.Index + 1;
        }

        context.Limits.CheckArray(array.Count);
        context.Close(variable);
        return true;
    }

    /// <summary>As <c>set -x</c> shows the list that a declaration gets.</summary>
    public override string ToString()
    {
        string[] words = new string[values.Count];
        for (int i = 0; i < words.Length; i++)
        {
            words[i] = Quoting.Single(values[i]);
        }

        foreach (Place place in places ?? [])
        {
            string key = Quoting.Single(place.Key);
            words[place.Position] = arePairs ? $"{key} {words[place.Position]}" : $"[{key}]={words[place.Position]}";
        }

        return $"({string.Join(' ', words)})";
    }

    private static string Describe(Name name, Place? place, string value, bool associative) => place switch
    {
        null when !associative => $"{name}: {value}: bad array subscript",
        null => $"{name}: {value}: must use subscript when assigning associative array",
        { Shown: { } shown } => $"{shown}: bad array subscript",
        _ when associative => $"['']={Quoting.Single(value)}: bad array subscript",
        { Key: "@" or "*" } => $"[{place.Key}]={value}: cannot assign to non-numeric index",
        _ => $"[{place.Key}]={value}: bad array subscript",
    };

    internal sealed record Place(int Position, string Key, bool Appends)
    {
        /// <summary>The item as an error shows it, if that is not made from its key and value.</summary>
        public string? Shown { get; init; }
    }
}
