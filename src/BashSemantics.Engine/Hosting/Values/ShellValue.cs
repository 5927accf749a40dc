using BashSemantics.Engine.State;

namespace BashSemantics.Engine.Hosting.Values;

internal enum ValueShape { Unset, Text, List, Map }

/// <summary>A string, an array, or neither for an unset variable. All text is byte strings.</summary>
internal readonly record struct ShellValue(string? Text)
{
    public ShellArray? Array { get; private init; }

    public bool IsSet => Shape != ValueShape.Unset;

    public ValueShape Shape => Array switch
    {
        AssociativeArray => ValueShape.Map,
        IndexedArray => ValueShape.List,
        _ => Text is null ? ValueShape.Unset : ValueShape.Text,
    };

    /// <summary>An array's values, in bash's order.</summary>
    public string[] Elements => [.. Array!.Values()];

    /// <summary>An array's keys or indices, in the same order.</summary>
    public string[] Keys => Array!.Keys();

    public long[]? Indices => (Array as IndexedArray)?.Indices();

    public static ShellValue Of(Variable? variable) => variable?.Array is { } array ? Of(array) : new ShellValue(variable?.Text);

    public static ShellValue Of(ShellArray array) => new() { Array = array };

    public static ShellValue List(IEnumerable<string> elements) => Of(new IndexedArray([.. elements]));

    public static ShellValue Map(IEnumerable<(string Key, string Value)> entries)
    {
        var pairs = new AssociativeArray();
        foreach ((string key, string value) in entries)
        {
            pairs[key] = value;
        }

        return Of(pairs);
    }

    public bool HasSameContent(ShellValue other)
    {
        if (Array is null || other.Array is null)
        {
            return this == other;
        }

        return Shape == other.Shape && Keys.AsSpan().SequenceEqual(other.Keys)
            && Array.Values().AsSpan().SequenceEqual(other.Array.Values());
    }
}
