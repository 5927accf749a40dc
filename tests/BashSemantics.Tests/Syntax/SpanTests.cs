using BashSemantics.Engine.Builtins;
using BashSemantics.Engine.Execution;
using BashSemantics.Engine.Syntax;
using BashSemantics.Tests.Fuzzing;

namespace BashSemantics.Tests.Syntax;

public sealed class SpanTests
{
    /// <summary>Each <c>at</c> runs once, and has an argument of its own.</summary>
    private const string EveryPlace = """
        at top; x=$(at a) y=$(at b; at c)
        f() {
          : "`at d`" `: \`at e\`; at f` "`: \"$(at g)\"; at h`" $(at \
             i) ${u:-$(at j)} $(( n[$(at k)0] + $(at l)0 ))
          : <<-E <<'Q'
        		text \
        	$(at m) `at n`
        	$(
        	  at o
        	)
        	E
        $(not run)
        Q
          list=(  "$(at p)"
            [$(at q)1]=`at r`  )
          : "${u-'$(at s)'}" $((at t) ) ${list[$(at u)0]} {$(at v),w}
          case $(at w) in $(at x)) [[ $(at y) ]] || (($(at z)0));; esac
        }
        f; : `at same`; : `at  same`; : $(: $(: `at deep`))
        alias unused=x; shopt -s expand_aliases
        : $(: a\
        b; at aliased)
        """;

    private readonly TestContext _context = new();

    [Theory]
    [InlineData("  a  b >c  # note", "a  b >c")]
    [InlineData("a; b &", "a; b &", "a", "b")]
    [InlineData("! a |& b && c", "! a |& b && c", "! a |& b", "a", "b", "c")]
    [InlineData("if a; then b; elif c; then d; fi", "if a; then b; elif c; then d; fi", "a", "b", "elif c; then d; fi", "c", "d")]
    [InlineData("f() { a\n\n} >x", "f() { a\n\n} >x", "{ a\n\n} >x", "{ a\n\n}", "a")]
    [InlineData("function f (a)", "function f (a)", "(a)", "a")]
    [InlineData("until [[ a ]] do ((1)); done", "until [[ a ]] do ((1)); done", "[[ a ]]", "((1))")]
    [InlineData("for i in <(a); { b; }", "for i in <(a); { b; }", "a", "b")]
    [InlineData("for ((;$(a);)) do b; done", "for ((;$(a);)) do b; done", "a", "b")]
    [InlineData("case a in b) c;; esac", "case a in b) c;; esac", "c")]
    [InlineData("coproc a b", "coproc a b", "a b")]
    [InlineData("a <<E; b\n$(c)\nE", "a <<E; b", "a <<E", "c", "b")]
    [InlineData("a `b; c\nd (`", "a `b; c\nd (`", "b; c", "b", "c")]
    public void Each_command_spans_its_text(string script, params string[] expected)
    {
        Assert.Equal(expected, Walk(new Parser(script, _context)).Select(command => TextOf(script, command.Span)));
        Assert.Equal(expected, Walk(_context.ByLines(script)).Select(command => TextOf(script, command.Span)));
    }

    [Fact]
    public void Equal_words_have_their_own_places()
    {
        string script = string.Concat(Enumerable.Repeat("a `b` $(c)\n", 200));
        Assert.Equal(600, Walk(new Parser(script, _context)).Select(command => command.Span).Distinct().Count());
    }

    [Fact]
    public void An_alias_has_the_span_of_its_name()
    {
        _context.Aliases["two"] = "a; b";
        Assert.Equal(["1:3-1:8", "1:3-1:6", "1:3-1:8"], Walk(new Parser("  two c", _context)).Select(command => $"{command.Span}"));
    }

    [Fact]
    public void The_walker_finds_the_text_of_every_nested_command() => Assert.Equal(
        EveryPlace.Split("at ").Length - 1,
        Marks(EveryPlace).Count(mark =>
            TextOf(EveryPlace, mark.Span).Replace("\\\n", "").Split(' ') is ["at", .., var last] && last == mark.Name));

    [Fact]
    public void A_running_command_has_the_span_that_the_walker_gives() =>
        Assert.Equal(Marks(EveryPlace).OrderBy(mark => $"{mark}"), Run(EveryPlace).OrderBy(mark => $"{mark}"));

    [Fact]
    public void Text_that_is_in_no_file_has_no_span() =>
        Assert.Equal([false, false], Run("eval 'at a; : `at b`'").Select(mark => mark.Span.IsKnown));

    private static List<Command> Walk(Parser parser) => [.. TestContext.ParseAll(parser).SelectMany(CommandWalker.Walk)];

    private static string TextOf(string script, SourceSpan span)
    {
        int Offset(SourceLocation place) => script.Split('\n').Take(place.Line - 1).Sum(line => line.Length + 1) + place.Column - 1;
        return script[Offset(span.Start)..Offset(span.End)];
    }

    private static List<Mark> Run(string script)
    {
        var recorder = new Recorder();
        Evaluator.RunCommandString(new Shell(InertContext.NoFiles(), InertContext.NewProcess(), new Runtime(recorder)), script);
        return recorder.Marks;
    }

    private IEnumerable<Mark> Marks(string script) =>
        from command in Walk(new Parser(script, _context)).OfType<SimpleCommand>()
        where command.Words is [{ Text: "at" }, _]
        select new Mark(command.Words[1].Text, command.Span);

    private sealed record Mark(string Name, SourceSpan Span);

    /// <summary>Adds the builtin <c>at</c>, which notes where it is.</summary>
    private sealed class Recorder() : Builtin("at name"), IBuiltinCatalog
    {
        public List<Mark> Marks { get; } = [];

        public IReadOnlyList<string> Names => BuiltinCatalog.Instance.Names;

        public Builtin? Find(string name) => name == "at" ? this : BuiltinCatalog.Instance.Find(name);

        public override int Run(Invocation call)
        {
            Marks.Add(new Mark(call.Operands[0], call.Shell.Command!.Span));
            return Status.Success;
        }
    }
}
