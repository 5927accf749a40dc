namespace BashSemantics.Engine.Expansion;

/// <summary>Which lists <c>IFS</c> joins where a word is not split. A space joins the others.</summary>
internal enum ListJoin { StarOnly, All, None }

/// <summary>A string, a list, or neither for a parameter that is unset.</summary>
/// <param name="Joins">Whether the list came from <c>*</c> rather than <c>@</c>.</param>
internal readonly record struct ParameterValue(string? Text, ArraySegment<string> List = default, bool Joins = false)
{
    public bool IsList => List.Array is not null;

    public bool IsSet => Text is not null || List.Count > 0;

    /// <summary>Names or keys. Unlike values, under <c>IFS=</c> their <c>*</c> form is one word even when unquoted.</summary>
    public static ParameterValue Listing(ExpansionContext context, string[] words, bool joins, string emptySeparator) =>
        joins && context.Separators.First.Length == 0 ? new(string.Join(emptySeparator, words)) : new(null, words, joins);

    public string Join(ExpansionContext context, ListJoin joining = ListJoin.StarOnly)
    {
        if (!IsList)
        {
            return Text ?? "";
        }

        long length = List.Count;
        foreach (string item in List.AsSpan())
        {
            length += item.Length;
        }

        context.Limits.CheckString(length);
        bool usesIfs = joining != ListJoin.None && (Joins || (joining == ListJoin.All && context.Separators.First.Length > 0));
        return string.Join(usesIfs ? context.Separators.First : " ", List.Array!, List.Offset, List.Count);
    }
}
