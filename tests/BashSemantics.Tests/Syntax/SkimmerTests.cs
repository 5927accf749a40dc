using BashSemantics.Engine.Syntax;
using BashSemantics.Engine.Text;
using BashSemantics.Tests.Cases;
using BashSemantics.Tests.Fuzzing;
using BashSemantics.Tests.Properties;

namespace BashSemantics.Tests.Syntax;

public sealed class SkimmerTests
{
    private static int Count => 10_000 * GrammarFile.Rounds;

    [Theory]
    [InlineData("local -a list=(\"$@\" [2]=b) name=${1:-$(pwd)}; list[i+1]=x")]
    [InlineData("if [[ -n $a && ( $b == @(x|y)* || $c =~ ^(a|b)$ ) ]]; then :; elif ! a | b; then :; else (c) 2>&1; fi")]
    [InlineData("for x in a b; do case $x in (a | b) ;; *) echo `c` $'\\'' ;& esac; done; for ((i = 0; i < 2; i++)); do :; done")]
    [InlineData("while read -r line # why\ndo\n\t((n += (m * 2))) && a \\\n\t\tb\ndone < <(c \"$(d \"}\")\")")]
    public void Common_bodies_are_skimmed(string body)
    {
        string text = $"{{ {body}\n}} >log\n";
        Assert.Equal(text.IndexOf(" >log", StringComparison.Ordinal), new Skimmer(new TestContext()).FindEndOfGroup(text, 1));
    }

    [Fact]
    public void What_it_accepts_of_generated_text_is_one_group_to_the_parser() =>
        AssertAgrees(new GrammarFile("skimming").Generate("start", Count));

    [Fact]
    public void What_it_accepts_of_damaged_scripts_is_one_group_to_the_parser()
    {
        string[] recorded =
        [
            .. Directory.EnumerateFiles(Repository.Cases, "*.cases", SearchOption.AllDirectories)
                .Order(StringComparer.Ordinal).SelectMany(CaseFile.Read).Select(test => test.Script),
        ];
        AssertAgrees(Mutator.Mutate(new Random(GrammarFile.Seed).GetItems(recorded, Count), GrammarFile.Seed));
    }

    // Text that comes by lines is never skimmed.
    [Fact]
    public void A_deferred_body_has_the_lines_and_spans_of_one_that_is_parsed_at_once()
    {
        var context = new TestContext();
        foreach (string script in ScriptGenerator.Functions(GrammarFile.Seed, 1000).Select(function => $"a\n  b; {function}; c\nd\n"))
        {
            Assert.Equal(Places(context.ByLines(script)), Places(new Parser(script, context)));
        }

        static List<(Type, int, SourceSpan)> Places(Parser parser) =>
            [.. TestContext.ParseAll(parser).SelectMany(CommandWalker.Walk).Select(node => (node.GetType(), node.Line, node.Span))];
    }

    private static void AssertAgrees(IEnumerable<string> bodies)
    {
        List<string> wrong = [];
        int accepted = 0;
        foreach (string body in bodies)
        {
            string text = $"{{ {body}\n}}\n";
            var context = new TestContext { Posix = text.Length % 5 == 0, ExtendedGlob = text.Length % 3 > 0 };
            if (new Skimmer(context).FindEndOfGroup(text, 1) is >= 0 and int end)
            {
                accepted++;
                if (!IsOneGroup(text[..end], context))
                {
                    wrong.Add(text);
                }
            }
        }

        Assert.Empty(wrong.OrderBy(text => text.Length).Select(text => Quoting.ForReuse(text, bytes: true)));
        Assert.True(accepted > Count / 50, $"Only {accepted} were accepted.");
    }

    private static bool IsOneGroup(string text, TestContext context)
    {
        try
        {
            return TestContext.ParseAll(new Parser(text, context)) is [GroupCommand] && context.Warnings.Count == 0;
        }
        catch (SyntaxException)
        {
            return false;
        }
    }
}
