using System.Text.RegularExpressions;
using BashSemantics.Engine.Text;
using BashSemantics.Tests.Cases;
using CsCheck;

namespace BashSemantics.Tests.Properties;

/// <summary>Generates byte strings from the rules in <c>tests/grammars</c>, whose format <c>tests/README.md</c> gives.</summary>
internal sealed partial class GrammarFile
{
    /// <summary>Below this depth a rule always takes its first choice, which ends the recursion.</summary>
    private const int Deepest = 9;

    private readonly Dictionary<string, List<string>> rules = new() { [""] = [""], ["nl"] = ["\n"] };

    public GrammarFile(string name)
    {
        Read("common");
        Read(name);
    }

    public static int Seed => Setting("SEED");

    /// <summary>What the tests multiply their number of inputs by.</summary>
    public static int Rounds => Setting("ROUNDS");

    public string[] Generate(string rule, int count)
    {
        var random = new PCG(1, (ulong)Seed * 0x9E3779B97F4A7C15);
        return [.. Enumerable.Range(0, count).Select(_ => Expand(rule, random, 0))];
    }

    private static int Setting(string name) => int.TryParse(Environment.GetEnvironmentVariable(name), out int value) ? value : 1;

    private void Read(string name)
    {
        List<string> choices = null;
        foreach (string line in File.ReadLines(Path.Join(Repository.Root, "tests", "grammars", $"{name}.grammar")))
        {
            if (line is not ("" or ['#', ..]))
            {
                string[] columns = Gap().Split(ByteString.FromUnicode(line));
                choices = columns[0] == "" ? choices : rules[columns[0]] = [];
                choices.AddRange(columns[1..]);
            }
        }
    }

    private string Expand(string rule, PCG random, int depth)
    {
        List<string> choices = rules[rule];
        string choice = choices[depth > Deepest ? 0 : (int)random.Next((uint)choices.Count)];
        return Reference().Replace(choice, found => Expand(found.Groups[1].Value, random, depth + 1));
    }

    [GeneratedRegex("  +")]
    private static partial Regex Gap();

    [GeneratedRegex("<([a-z]*)>")]
    private static partial Regex Reference();
}
