using BashSemantics.Engine.Builtins;
using BashSemantics.Engine.Execution;
using BashSemantics.Engine.Expansion;
using BashSemantics.Engine.Patterns;
using BashSemantics.Engine.State;
using BashSemantics.Engine.Syntax;
using BashSemantics.Engine.Text;
using BashSemantics.Tests.Cases;
using BashSemantics.Tests.Properties;
using BashSemantics.Tests.Syntax;

namespace BashSemantics.Tests.Fuzzing;

/// <summary>Damaged input must end in a result or a bash error. Each test calls a component directly: nothing is ever executed.</summary>
public sealed class FuzzTests
{
    private const long MostAllocated = 256 << 20;

    private static readonly TimeSpan Hang = TimeSpan.FromSeconds(60);
    private static readonly GrammarFile Grammar = new("fuzz");

    /// <summary>The subjects that patterns are matched against.</summary>
    private static readonly string[] Subjects = ["", "ab", "a.b\n\xc3\xa9\xff", new('a', 40)];

    private static int Seed => GrammarFile.Seed;

    private static int Count => 1000 * GrammarFile.Rounds;

    [Fact]
    public void The_parser_and_printer_survive()
    {
        string[] recorded =
        [
            .. Directory.EnumerateFiles(Repository.Cases, "*.cases", SearchOption.AllDirectories)
                .Order(StringComparer.Ordinal).SelectMany(CaseFile.Read).Select(test => test.Script),
        ];
        Survives([.. ScriptGenerator.Functions(Seed, Count / 2), .. new Random(Seed).GetItems(recorded, Count / 2)], text =>
        {
            var context = new TestContext { Posix = text.Length % 5 == 0, ExtendedGlob = text.Length % 3 > 0 };
            Parser parser = text.Length % 2 == 0 ? new Parser(text, context) : context.ByLines(text);
            TestContext.ParseAll(parser).ForEach(command => CommandPrinter.Print(command));
        });
    }

    [Fact]
    public void Word_expansion_survives() => Survives(
        [.. new GrammarFile("parameters").Generate("word", Count / 4), .. Grammar.Generate("word", Count * 3 / 4)],
        text =>
        {
            var context = new InertContext();

            // Prompts and subscripts expand text that the parser has never checked.
            if (text.Length % 4 == 0)
            {
                PromptExpansion.Expand(context, text);
            }
            else if (new Parser($": {text}", context).TryParseNext(out Command command) && command is SimpleCommand simple)
            {
                new WordList(WordCompiler.Arguments(simple.Words)).Expand(context);
            }
        });

    [Fact]
    public void Arithmetic_survives() => Survives(new GrammarFile("arithmetic").Generate("e", Count), text =>
    {
        var context = new InertContext();
        ArithmeticPlan.TryEvaluate(context, text, "let", out _);
        new ArithmeticPlan(new Word(text)).Evaluate(context);
    });

    [Fact]
    public void Patterns_survive() => Survives(Grammar.Generate("pattern", Count), text =>
    {
        var glob = Glob.Compile(text, GlobOptions.Extended | (text.Length % 2 == 0 ? GlobOptions.Bytes : GlobOptions.IgnoreCase));
        foreach (string subject in Subjects)
        {
            bool matches = glob.IsMatch(subject);
            Assert.Equal(matches, glob.MatchPrefix(subject, longest: true) == subject.Length);
            Assert.Equal(matches, glob.MatchSuffix(subject, longest: true) == 0);
            glob.Find(subject, 0, out _, out _);
        }

        var regex = PosixRegex.Compile(text, text.Length % 3 == 0 ? RegexFlags.None : RegexFlags.Extended);
        Array.ForEach(Subjects, subject => regex.Match(subject, 0, new int[2 * (regex.GroupCount + 1)], CancellationToken.None));
    });

    // After `--` no option can name a variable, so printf can only write to a descriptor, and this shell has none.
    [Fact]
    public void Printf_survives() => Survives(Grammar.Generate("printf", Count), text =>
    {
        var runtime = new Runtime(BuiltinCatalog.Instance) { Limits = InertContext.SmallLimits };
        var shell = new Shell(InertContext.NoFiles(), InertContext.NewProcess(), runtime) { UsesBytes = text.Length % 2 == 0 };
        var printf = new Printf();
        printf.Run(new Invocation(shell, printf, (string[])["printf", "--", .. text.Split(';')]));
    });

    private static void Survives(string[] inputs, Action<string> component)
    {
        List<(string Input, string Fault)> faults = [];
        string current = null;
        var worker = new Thread(TryAll, 16 << 20) { IsBackground = true };
        worker.Start();
        for (string watched = null; !worker.Join(Hang); watched = current)
        {
            Assert.False(ReferenceEquals(watched, current), $"This hangs: {Quoting.ForReuse(current ?? "", bytes: true)}");
        }

        IEnumerable<string> kinds = faults.OrderBy(found => found.Input.Length).DistinctBy(found => found.Fault)
            .Select(found => $"{Quoting.ForReuse(found.Input, bytes: true)}\n{found.Fault}");
        Assert.True(faults.Count == 0, $"{faults.Count} of {inputs.Length} failed. The shortest of each kind:\n{string.Join('\n', kinds)}");

        void TryAll()
        {
            foreach (string input in Mutator.Mutate(inputs, Seed))
            {
                Volatile.Write(ref current, input);
                faults.AddRange(FindFault(component, input) is { } fault ? [(input, fault)] : []);
            }
        }
    }

    private static string FindFault(Action<string> component, string input)
    {
        long before = GC.GetAllocatedBytesForCurrentThread();
        Exception error = Record.Exception(() => component(input));
        return error is not (null or SyntaxException or PatternException or ShellAbortException or LimitException)
            ? $"{error.GetType().Name}: {error.StackTrace.Split('\n').First(line => line.Contains("BashSemantics.")).Trim()}"
            : GC.GetAllocatedBytesForCurrentThread() - before > MostAllocated ? "It allocates too much."
            : null;
    }
}
