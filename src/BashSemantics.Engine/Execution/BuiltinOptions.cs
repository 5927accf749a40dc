using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Execution;

/// <summary>The options that a builtin was given.</summary>
internal struct BuiltinOptions
{
    private ulong on, off;
    private GivenValue? latest;

    /// <summary>The letters given with a minus, in order.</summary>
    public string Letters { readonly get => field ?? ""; private set; }

    public readonly bool IsEmpty => (on | off) == 0;

    public readonly bool Has(char letter) => (on & Bit(letter)) != 0;

    /// <summary>Whether the letter was given with a plus.</summary>
    public readonly bool Clears(char letter) => (off & Bit(letter)) != 0;

    /// <summary>Which of these letters came last, or <c>\0</c>.</summary>
    public readonly char LastOf(string letters)
    {
        for (int i = Letters.Length - 1; i >= 0; i--)
        {
            if (letters.Contains(Letters[i]))
            {
                return Letters[i];
            }
        }

        return '\0';
    }

    /// <summary>The value last given to the option.</summary>
    public readonly string? Value(char letter)
    {
        GivenValue? given = latest;
        while (given is not null && given.Letter != letter)
        {
            given = given.Earlier;
        }

        return given?.Value;
    }

    public readonly List<string> Values(char letter, bool isOn = true)
    {
        List<string> values = [];
        for (GivenValue? given = latest; given is not null; given = given.Earlier)
        {
            if (given.Letter == letter && given.IsOn == isOn)
            {
                values.Add(given.Value);
            }
        }

        values.Reverse();
        return values;
    }

    public void Add(char letter, bool isOn, string? value)
    {
        if (isOn)
        {
            on |= Bit(letter);
            Letters += ByteString.OfByte(letter);
        }
        else
        {
            off |= Bit(letter);
        }

        if (value is not null)
        {
            latest = new GivenValue(letter, isOn, value, latest);
        }
    }

    private static ulong Bit(char letter) => 1UL << (letter - 'A');

    private sealed record GivenValue(char Letter, bool IsOn, string Value, GivenValue? Earlier);
}
