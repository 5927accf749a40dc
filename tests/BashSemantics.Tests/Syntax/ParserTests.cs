using BashSemantics.Engine.Syntax;
using BashSemantics.Engine.Text;

namespace BashSemantics.Tests.Syntax;

public sealed class ParserTests
{
    private readonly TestContext _context = new();

    [Theory]
    [InlineData(": a \\\n b \\\n c", 1)]
    [InlineData(": \\\n a", 2)]
    [InlineData(": \"a\nb\" c", 2)]
    [InlineData("x=\"a\nb\" y=\"\n\"", 2)]
    [InlineData(">f \\\n : \\\n a", 1)]
    [InlineData("\n# comment\nfor i \\\n in a\ndo :\ndone", 3)]
    [InlineData("case \\\n a in\nesac", 2)]
    [InlineData("[[ a &&\n b\t]]", 2)]
    [InlineData("(( 1 +\n 2 ))", 2)]
    [InlineData("for ((;\n;)) do :; done", 1)]
    [InlineData("(\n:\n)", 3)]
    [InlineData("f()\n{\n:\n}", 1)]
    public void A_command_has_the_line_that_bash_reports(string script, int line)
    {
        Assert.Equal(line, _context.Parse(script).Line);
        Assert.Equal(line, Assert.Single(TestContext.ParseAll(_context.ByLines(script))).Line);
    }

    [Fact]
    public void No_line_is_read_before_it_is_needed()
    {
        var lines = new Queue<string>(["cat <<E &&\n", "x\n", "E\n", "b\n", "data\n"]);
        var parser = new Parser(lines.Dequeue, _context);
        Assert.True(parser.TryParseNext(out _));
        Assert.Equal("cat <<E &&\nx\nE\nb\n", parser.LastText.ToString());
        Assert.Equal(["data\n"], lines);
    }

    [Fact]
    public void Text_is_consumed_one_complete_command_at_a_time()
    {
        var parser = new Parser("# note\na; b\n \nc", _context);
        List<(string, bool, bool)> steps = [];
        while (parser.TryParseNext(out Command? command))
        {
            steps.Add((parser.LastText.ToString(), command is null, parser.AtEnd));
        }

        Assert.Equal([("# note\n", true, false), ("a; b\n", false, false), (" \n", true, false), ("c", false, true)], steps);
    }

    [Fact]
    public void A_word_records_where_its_outermost_commands_are()
    {
        Word word = ((SimpleCommand)_context.Parse("x\\\n=(  \"$(a $(b))\"\n ${y:-<(c)}$((1+$(d)))$((e) ) )")).Assignments[0];
        Assert.Equal(["a $(b)", "c", "d", "(e) "], word.Commands.Select(command => word.Text[command.Start..command.End]));
        Assert.Equal(["\"$(a $(b))\"", "${y:-<(c)}$((1+$(d)))$((e) )"], word.Elements!.Select(element => element.Text));
    }

    [Fact]
    public void A_substitution_in_other_text_ends_at_its_own_parenthesis()
    {
        const string Text = "a $(case x in x) b ')';; esac) c)";
        Command command = Parser.ParseSubstitution(Text, 4, _context, 7, out int end);
        Assert.Equal((") c)", 7), (Text[end..], command.Line));
    }

    [Fact]
    public void Nuls_are_dropped() => Assert.Equal("echo ab", CommandPrinter.Print(_context.Parse("ec\0ho a\0b")));

    [Theory]
    [InlineData("(", ") ")]
    [InlineData("{ ", ";}")]
    [InlineData("$(", ")")]
    [InlineData("$((", "))")]
    [InlineData("\"${a:-", "}\"")]
    [InlineData("a=($(", "))")]
    public void Nesting_a_million_deep_hits_a_limit(string opener, string closer) =>
        Assert.Throws<LimitException>(() => _context.Parse(Repeat(opener, 1_000_000) + "a" + Repeat(closer, 1_000_000)));

    [Theory]
    [InlineData("(", ") ")]
    [InlineData("$((", ") )")]
    [InlineData("(( $( ", " ) ) )")]
    public void Parentheses_that_are_not_arithmetic_do_not_backtrack_exponentially(string opener, string closer) =>
        Assert.IsNotType<ArithmeticCommand>(_context.Parse(Repeat(opener, 60) + "a" + Repeat(closer, 60)));

    [Theory]
    [InlineData("", "a; ", "a")]
    [InlineData("", "a | ", "a")]
    [InlineData("", "a && ", "a")]
    [InlineData("[[ ", "-n a || ", "-n a ]]")]
    public void Long_lists_do_not_recurse(string start, string item, string end)
    {
        string script = start + Repeat(item, 100_000) + end;
        Assert.Equal(script, CommandPrinter.Print(_context.Parse(script)));
    }

    [Fact]
    public void Printing_and_parsing_again_gives_the_same_function() => Assert.All(ScriptGenerator.Functions(seed: 1, count: 500), script =>
    {
        string printed = _context.Declare(script);
        Assert.Equal(printed, _context.Declare(printed));
    });

    [BashOracleFact]
    public void Generated_functions_print_as_in_bash()
    {
        string[] scripts = ScriptGenerator.Functions(seed: 2, count: 500);
        string batch = string.Concat(scripts.Select(script => $"{script}\ndeclare -f f; echo ====\n"));
        string[] expected = BashOracle.Run(batch).Split("\n====\n");
        Assert.All(scripts, (script, i) => Assert.Equal(expected[i], _context.Declare(script)));
    }

    private static string Repeat(string text, int count) => string.Concat(Enumerable.Repeat(text, count));
}
