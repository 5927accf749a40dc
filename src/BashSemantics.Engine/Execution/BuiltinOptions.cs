namespace BashSemantics.Engine.Execution;

/// <summary>The options that a builtin was given.</summary>
internal struct BuiltinOptions
{
    private ulong on, off;
    private List<(char Letter, bool IsOn, string Value)>? values;

    /// <summary>The letters given with a minus, in order.</summary>
    public string Letters { readonly get => field ?? ""; private set; }

    public readonly bool IsEmpty => (on | off) == 0;

    public readonly bool Has(char letter) => (on & Bit(letter)) != 0;

    /// <summary>Whether the letter was given with a plus.</summary>
    public readonly bool Clears(char letter) => (off & Bit(letter)) != 0;

    /// <summary>Which of these letters came last, or <c>\0</c>.</summary>
    public readonly char LastOf(string letters) => Letters.AsSpan().LastIndexOfAny(letters) is >= 0 and int last ? Letters[last] : '\0';

    /// <summary>The value last given to the option.</summary>
    public readonly string? Value(char letter)
    {
        for (int i = (values?.Count ?? 0) - 1; i >= 0; i--)
        {
            if (values![i].Letter == letter)
            {
                return values[i].Value;
            }
        }

        return null;
    }

    public readonly List<string> Values(char letter, bool isOn = true) =>
        values?.FindAll(given => given.Letter == letter && given.IsOn == isOn).ConvertAll(given => given.Value) ?? [];

    public void Add(char letter, bool isOn, string? value)
    {
        if (isOn)
        {
            on |= Bit(letter);
            Letters += letter;
        }
        else
        {
            off |= Bit(letter);
        }

        if (value is not null)
        {
            (values ??= []).Add((letter, isOn, value));
        }
    }

    private static ulong Bit(char letter) => 1UL << (letter - 'A');
}
