using BashSemantics.Engine.Text;
using CsCheck;
using static BashSemantics.Tests.Utilities.Grammar;

namespace BashSemantics.Tests.Utilities;

/// <summary>
/// Random commands must give the same output and status as the system's GNU tools. All the real runs of a test share one shell.
/// <c>UTILITY_SEED</c> picks other commands.
/// </summary>
public sealed class ReferenceTests : UtilityTest
{
    private const int Runs = 400;

    /// <summary>Separates a command's arguments.</summary>
    private const string Gap = "\0";

    private static readonly Gen<string> Lines = Fill("@\n", Pick("a", "b", "c", "a", "b", "A", "1", " ").Many(0, 8)).Many(0, 9);

    [LinuxFact]
    public void Grep_agrees()
    {
        Gen<string> flags = Word("-i -v -c -o -n -x -b -m2 -A1 -B1 -C1 -l -h").Many(1, 3, Gap), pattern = Anchored(Extended(2));
        Gen<string> words = Fill("@@@", Pick("", @"\<", @"\b"), Word("a ab b+ [ab]c"), Pick("", @"\>", @"\B"));
        Gen<string> patterns = Any(Fill("-E\0@", pattern), Basic(pattern), Fill("-E\0@", words), Word("-wF\0a\nab -w\0[ab]b* \\(.\\)\\1"));

        // GNU grep 3.8 prints stray newlines with -w, -x and -o together. The longer inputs bring in the automaton.
        Gen<string> commands = Fill("grep\0@\0@", flags, patterns).Where(text => !(text.Contains("-w") && text.Contains("-x")));
        AssertAgreement(commands, Any(Lines, Any(Lines, Lines.Many(100, 150))));
    }

    [LinuxFact]
    public void Sed_agrees()
    {
        Gen<string> address = Any(Word("1 2 3 5 $ 2~2"), Fill("/@/", Extended(0)));
        Gen<string> selector = Any(
            Pick(""), Fill("@@", address, Pick("", "!")), Fill("@,@", address, Any(Word("2 4 $ +1 ~2"), Word("/a/ /c$/"))));
        Gen<string> substitution = Fill(
            "s/(@)@/@/@", Extended(0), Pick("", "$", "b*", "(c|a)"), Word(@"X [&] \1\1 \U&x \n"), Pick("", "g", "2", "gI", "p"));
        Gen<string> simple = Any(substitution, Word("p d D N n P G H h g x = l z t T q y/ab/ba/"), Pick("a A", "i I", "c C"));
        Gen<string> script = Fill("@@", selector, Any(simple, simple, Fill("{@\n}", simple))).Many(1, 4, "\n");

        // D starts the script again without reading, which never ends if the script also adds lines.
        script = script.Where(text => !text.Contains('D') || text.IndexOfAny(['G', 'g', 'x', '\\']) < 0);
        AssertAgreement(Fill("sed\0@\0@", Word("-E -E -nE"), script), Lines);
    }

    [LinuxFact]
    public void Awk_agrees()
    {
        // The system's awk may be mawk, which has no intervals and can miss the longest match of an optional part.
        Gen<string> pattern = Fill("@@", Word("a b . [ab] [^a] [0-9] (a|1)"), Pick("", "+")).Many(1, 3);
        Gen<string> Expression(int depth)
        {
            Gen<string> leaf = Word("$1 $2 $NF NF NR x y 0 1 2 2.5 \"a\" \"10\" \"\" t[$1] length($0)");
            if (depth == 0)
            {
                return leaf;
            }

            Gen<string> inner = Expression(depth - 1), number = Word("0 1 2 3 NF");
            return Any(
                leaf,
                Fill("(@ @ @)", inner, Word("+ - * < <= == != > && ||"), inner),
                Fill("((@) (@))", inner, inner),
                Fill("(@ ~ /@/ ? @ : !@)", inner, pattern, inner, inner),
                Fill("substr(@, @, @)", inner, number, number),
                Fill("@(@)", Word("int toupper"), inner),
                Fill("sprintf(\"@\", @)", Word("%d %5s %-4.2s| %.2f %g %03d"), inner),
                Fill("match(@, /@/)", inner, pattern));
        }

        Gen<string> value = Expression(2);
        Gen<string> statement = Any(
            Fill("print @, @", value, value),
            Fill("@ = @ \"\"", Word("x y $1 $3 $0 t[$2]"), value),
            Fill("@ += @", Word("x y $2 t[$1]"), value),
            Fill("if (@) @", value, Pick("print", "next", "NF = 2", "x++")),
            Fill("print @(/@/, \"@\")", Word("sub gsub"), pattern, Word("- <&>")),
            Fill("print split($0, p, @), p[2]", Word("\"a\" /[0-9]+/ FS")));
        Gen<string> input = Fill("@\n", Word("a b ab 1 2 10 -3 0.5 1e0 3x 0").Many(1, 4, " ")).Many(1, 4);
        AssertAgreement(Fill("awk\0{ @; print }", statement.Many(1, 3, "; ")), input);
    }

    [LinuxFact]
    public void Sort_agrees()
    {
        Gen<string> key = Fill(
            "-k@@@", Word("1 2 3 1.2 2.2"), Pick("", "", "n", "r", "b", "f", "nr", "V", "h", "g"), Pick("", ",1", ",2", ",2.3", ",3b"));
        Gen<string> flags = Any(key, key, Word("-r -u -s -f -b -t: -t:"), Word("-n -u -r")).Many(1, 3, Gap);
        Gen<string> field = Word("a B b 0 1 2 10 -1 1.5 01 2K .a ~ abcdefghij 12345678901234567 : : - .").Many(0, 3);
        AssertAgreement(Fill("sort\0@", flags), Fill("@\n", field.Many(1, 3, " ")).Many(0, 40));
    }

    [LinuxFact]
    public void Tr_agrees()
    {
        Gen<string> source = Word(@"a b c a-c A-C 0-9 \n \040 [:alpha:] [:digit:] [:space:] [=a=]").Many(1, 3);
        Gen<string> target = Word(@"x y a A-C \n [z*2] [q*] _").Many(1, 3);
        Gen<string> arguments = Any(Fill("@\0@\0@", Word("-- -s -c -t -cs -ds"), source, target), Fill("@\0@", Word("-d -s -cd"), source));
        AssertAgreement(Fill("tr\0@", arguments), Lines);
    }

    [LinuxFact]
    public void Diff_agrees()
    {
        Gen<string> text = Word("a\n b\n c\n d\n e\n").Many(0, 14);
        CreateFile("old", "a\nb\nc\na\nb\nd\nd\ne\nc\n");
        AssertAgreement(Fill("diff\0@\0-Lx\0-Ly\0old\0-", Word("--normal -u -U1 -C1")), text);
    }

    private void AssertAgreement(Gen<string> commands, Gen<string> inputs)
    {
        var random = new PCG(1, ulong.TryParse(Environment.GetEnvironmentVariable("UTILITY_SEED"), out ulong seed) ? seed : 2024);
        (string[] Arguments, string Input)[] runs =
            [.. Enumerable.Range(0, Runs)
                .Select(_ => (commands.Generate(random, null, out Size _).Split(Gap), inputs.Generate(random, null, out Size _)))];
        string Line(string[] arguments) => string.Join(' ', arguments.Select(word => $"'{word}'"));
        CreateFile("batch",
            string.Concat(runs.Select((run, i) => $"{Line(run.Arguments)} <'{CreateFile($"{i}", run.Input)}'; printf '\\1%s\\2' $?\n")));
        string[] expected = Output(Script("export LC_ALL=C.UTF-8; . ./batch 2>/dev/null")).Split('\x02');
        List<string> failures = [.. runs
            .Select((run, i) => (run, Expected: expected[i], Actual: Run(run.Arguments, run.Input) is var result
            ? $"{result.Output}\x01{result.Status}"
            : ""))
            .Where(item => item.Expected != item.Actual)
            .OrderBy(item => item.run.Input.Length)
            .Select(item => $"{Line(item.run.Arguments)}\n input {Show(item.run.Input)}\n"
                + $" real  {Show(item.Expected)}\n ours  {Show(item.Actual)}")];
        Assert.True(failures.Count == 0, $"{failures.Count} of {Runs} differ:\n{string.Join('\n', failures.Take(5))}");
    }

    private static string Show(string text) =>
        ByteString.ToUnicode(text[..Math.Min(text.Length, 300)]).Replace("\n", @"\n").Replace("\x01", " => ");
}
