namespace BashSemantics.Utilities.Find;

/// <summary>The words of an expression, taken in turn.</summary>
internal sealed class Words(List<string> words)
{
    private int position;

    public string? Next => position < words.Count ? words[position] : null;

    public bool Take(params ReadOnlySpan<string> spellings) => Next is { } word && spellings.Contains(word) && ++position > 0;

    public string Take()
    {
        if (Next is null)
        {
            throw new UtilityException($"expected an expression after `{words[^1]}'");
        }

        return words[position++];
    }

    public string ArgumentOf(string name)
    {
        if (Next is null)
        {
            throw new UtilityException($"missing argument to `{name}'");
        }

        return Take();
    }
}
