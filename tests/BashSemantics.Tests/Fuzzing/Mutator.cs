namespace BashSemantics.Tests.Fuzzing;

/// <summary>Damages well-formed inputs.</summary>
internal static class Mutator
{
    private static readonly string[] Fragments =
    [
        "\n", " ", "\t", "\\\n", "\x01", "\x7f", "\xc3", "\xff", "\xc3\xa9", "\xf0\x9f\x98",
        .. """
           $ ${ $( $(( $[ $' $" ( ) (( )) [ ] [[ ]] { } ' " ` \ ; ;; & | < > << <<- <( # ## % / : = += ! ? * @ ~ , .. - ^ . +
           @( !( *( [: :] [= [. {2,} \1 \x \u \c 0 -1 08 0x 64# 2147483647 2147483648 -2147483648 9223372036854775807
           -9223372036854775808 99999999999999999999 if then fi do done case in esac for function coproc time =~ a=(
           """.Split(' ', '\n'),
    ];

    /// <summary>One input in five is left as it is.</summary>
    public static IEnumerable<string> Mutate(string[] inputs, int seed)
    {
        var random = new Random(seed);
        foreach (string input in inputs)
        {
            string text = input;
            for (int changes = random.Next(5); changes > 0; changes--)
            {
                text = Change(text, inputs[random.Next(inputs.Length)], random);
            }

            yield return text;
        }
    }

    private static string Change(string text, string other, Random random)
    {
        int start = random.Next(text.Length + 1), end = Math.Min(text.Length, start + random.Next(1, 6));
        return random.Next(8) switch
        {
            0 => text[..start],
            1 => text[..start] + text[end..],
            2 => text[..start] + other[random.Next(other.Length + 1)..],
            3 => text.Insert(start, string.Concat(Enumerable.Repeat(text[start..end], random.Next(1, 40)))),
            4 => text[..start] + (char)random.Next(1, 256) + text[end..],
            _ => text.Insert(start, Fragments[random.Next(Fragments.Length)]),
        };
    }
}
