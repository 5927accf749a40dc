using System.Text.RegularExpressions;

namespace BashSemantics.Tests.Syntax;

/// <summary>Random function definitions. In the templates, L is a list, C a command and W a word.</summary>
internal static partial class ScriptGenerator
{
    private static readonly string[] PlainWords = ["a", "'b c'", "\"$x\"", "${y:-z}", @"$'\t'", "$((1 + 2))", "`d`", "@(e|f)", @"\x"];
    private static readonly string[] Words = [.. PlainWords, "$( C )", "\"$( C; C )\"", "<( C )", "${x:-$( C )}"];
    private static readonly string[] Lists = ["C;", "C\n", "C &", "C; L", "C\nL", "C & L", "C && C || C;", "! C | C;", "time C |& C\n"];
    private static readonly string[] SimpleCommands = ["a W", "x=W b W W", "c > W 2>&1", "y=(W W)", "((i++))", "[[ W == W && -f W ]]"];

    private static readonly string[] Commands =
    [
        .. SimpleCommands, "{ L }", "( L )", "{ L } < W", "if L then L fi", "if L then L elif L then L else L fi", "while L do L done",
        "for i in W W; do L done", "for ((;;)) do L done", "case W in W|W) L ;; W) ;& esac", "{ g() { L }; }",
    ];

    public static string[] Functions(int seed, int count)
    {
        var random = new Random(seed);
        return [.. Enumerable.Range(0, count).Select(_ => Expand("f() { L }", random, 5))];
    }

    private static string Expand(string template, Random random, int depth) => Placeholder().Replace(template, match =>
    {
        string[] choices = match.Value switch
        {
            "L" => depth > 0 ? Lists : ["C;"],
            "C" => depth > 0 ? Commands : SimpleCommands,
            _ => depth > 0 ? Words : PlainWords,
        };
        return Expand(choices[random.Next(choices.Length)], random, depth - 1);
    });

    [GeneratedRegex("[LCW]")]
    private static partial Regex Placeholder();
}
