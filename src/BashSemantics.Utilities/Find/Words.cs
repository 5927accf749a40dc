namespace BashSemantics.Utilities.Find;

/// <summary>The words of an expression, taken in turn.</summary>
internal sealed class Words(List<string> words)
{
    private int position;

    public string? Next => position < words.Count ? words[position] : null;

    public bool Take(params ReadOnlySpan<string> spellings) => Next is { } word && spellings.Contains(word) && ++position > 0;

    public string Take() =>
        Next is not null ? words[position++] : throw new UtilityException($"expected an expression after `{words[^1]}'");

    public string ArgumentOf(string name) => Next is not null ? Take() : throw new UtilityException($"missing argument to `{name}'");
}
