using CsCheck;

namespace BashSemantics.Tests.Utilities;

/// <summary>Generators of text, from templates in which each <c>@</c> stands for the next part.</summary>
internal static class Grammar
{
    public static Gen<string> Pick(params string[] choices) => Gen.OneOfConst(choices);

    /// <summary>One of the words, which are separated by spaces.</summary>
    public static Gen<string> Word(string words) => Pick(words.Split(' '));

    public static Gen<string> Any(params Gen<string>[] choices) => Gen.Int[0, choices.Length - 1].SelectMany(index => choices[index]);

    public static Gen<string> Many(this Gen<string> part, int least, int most, string separator = "") =>
        part.Array[least, most].Select(parts => string.Join(separator, parts));

    public static Gen<string> Fill(string template, params Gen<string>[] parts)
    {
        string[] fixedParts = template.Split('@');
        Gen<string> text = Gen.Const(fixedParts[0]);
        foreach ((Gen<string> part, string after) in parts.Zip(fixedParts.Skip(1)))
        {
            text = Gen.Select(text, part, (start, middle) => start + middle + after);
        }

        return text;
    }

    public static Gen<string> Extended(int depth)
    {
        Gen<string> atom = Word(@"a b c a b . [ab] [^a] \w [[:digit:]]");
        atom = depth == 0 ? atom : Any(atom, atom, Fill("(@)", Extended(depth - 1)));
        Gen<string> branch = Fill("@@", atom, Pick("", "", "", "*", "+", "?", "{1,2}", "{2}")).Many(1, 3);
        return Any(branch, branch, Fill("@|@", branch, branch));
    }

    public static Gen<string> Anchored(Gen<string> pattern) => Fill("@@@", Pick("", "", "", "^"), pattern, Pick("", "", "", "$"));

    public static Gen<string> Basic(Gen<string> extended) =>
        extended.Select(pattern => string.Concat(pattern.Select(c => "(){}|+?".Contains(c) ? $"\\{c}" : $"{c}")));
}
