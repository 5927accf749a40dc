using BashSemantics.Engine.Syntax;

namespace BashSemantics.Tests.Syntax;

public sealed class PrinterTests
{
    [Theory]
    [InlineData("a=1 b=(1   \"2\" # c\n 3) c[i + 1]=x e\\\ncho >f x", "a=1 b=(1 \"2\" 3) c[i + 1]=x echo x > f")]
    [InlineData(
        "echo $'a\\tb\\'c' $\"x\" \"$'a'\" \"${x:-$'a'}\" ${x:-$'a'} \"${x#$'a'}\" $'\\'' $'a\\0b' ",
        "echo 'a\tb'\\''c' \"x\" \"$'a'\" \"${x:-a}\" ${x:-'a'} \"${x#'a'}\" \\' 'a'")]
    [InlineData(
        "a 2>&1 <&- >&2 >&x <&3 4<&3- {a}>f {b[1]}<&- <>f >|g &>h &>>i <<<x",
        "a 2>&1 0>&- 1>&2 >&x 0<&3 4<&3- {a}> f {b[1]}>&- 0<> f >| g &> h &>> i <<< x")]
    [InlineData(
        "echo $(a;b\nc &\nd) $( (a) ) $( ) <(a|b) `a;  b` $((a) ) @($(a  b))",
        "echo $(a; b\nc & d) $( ( a )) $() <(a | b) `a;  b` $((a) ) @($(a  b))")]
    [InlineData(
        "echo \"$(case a in a) b;; esac)\" $((1 + $(a  b)))",
        "echo \"$(case a in \n    a)\n        b\n    ;;\nesac)\" $((1 + $(a b)))")]
    [InlineData("cat <<E <<-\"F\" | b && c\na\\\nb\nE\n\tb\\\n\tF", "cat <<E <<-'F' |\nab\nE\nb\\\nF\n  b && c")]
    [InlineData("cat <<E; a; b\nx\nE", "cat <<E\nx\nE\n\n    a\n    b")]
    [InlineData("x=$(cat <<E\n)\nE\n)", "x=$(cat <<E\n)\nE\n)")]
    [InlineData(
        "if a; then b; elif c; then d & else e; fi",
        "if a; then\n        b;\n    else\n        if c; then\n            d &\n        else\n            e;\n        fi;\n    fi")]
    [InlineData("until a & do c; done >f", "until a & do\n        c;\n    done > f")]
    [InlineData(
        "for i do a; done; select i in a b; { c; }",
        "for i in \"$@\";\n    do\n        a;\n    done;\n    select i in a b;\n    do\n        c;\n    done")]
    [InlineData("for (( i = $(a;b) ;;)) { a; }", "for ((i = $(a; b) ; 1; 1))\n    do\n        a;\n    done")]
    [InlineData(
        "case a in (esac|b) ;; c) d;& e) f;;& esac",
        "case a in \n        esac | b)\n\n        ;;\n        c)\n            d\n        ;&\n"
            + "        e)\n            f\n        ;;&\n    esac")]
    [InlineData(
        "[[ a && ! ( -f b || c == @(d|e) ) && x =~ a(b c)|d && a < b ]]",
        "[[ -n a && ! ( -f b || c == @(d|e) ) && x =~ a(b c)|d && a < b ]]")]
    [InlineData("((  a + b )); ((a); b)", "((  a + b ));\n    ( ( a );\n    b )")]
    [InlineData("! time -p a |& b; ! ! a; time; a | time b", "time -p ! a 2>&1 | b;\n    a;\n    time ;\n    a | time b")]
    [InlineData(
        "coproc a b; coproc N { a; }; coproc a time",
        "coproc COPROC a b;\n    coproc N { \n        a\n    };\n    coproc COPROC a time")]
    [InlineData(
        "g() ( a ) >f; function h { a; } >f; function i (a)",
        "function g () \n    { \n        ( a ) > f\n    };\n    function h () \n    { \n        a\n    } > f;\n"
            + "    function i () \n    { \n        ( a )\n    }")]
    [InlineData("declare -a a=( 1\n2 ) b=([x  y]=$(c  d)); a=(b)c", "declare -a a=(1 2) b=([x  y]=$(c d));\n    a=(b)c")]
    public void A_function_prints_as_declare_prints_it(string body, string printed) =>
        Assert.Equal($"f () \n{{ \n    {printed}\n}}", new TestContext().Declare($"f() {{\n{body}\n}}"));

    [Theory]
    [InlineData("a=b ,c=d", "a c c", "b d c")]
    [InlineData("a=a b", "a a", "a b a")]
    [InlineData("a=b 1,b=a 2", "a", "a 2 1")]
    [InlineData("a=if b; then,z=fi", "a c; z", "if b; then\n        c;\n    fi")]
    [InlineData("a=b\nc", "a d", "b;\n    c d")]
    [InlineData("a=echo \"b", "a c\"", "echo \"b c\"")]
    [InlineData("a=b", "x=1 a; >f a; \\a; c a; echo $(a)", "x=1 b;\n    b > f;\n    \\a;\n    c a;\n    echo $(a)")]
    [InlineData("a=", "a b", "b")]
    [InlineData("a=echo 2", "a>f", "echo 2 > f")]
    [InlineData("a=b", "case a in a) a;; esac", "case a in \n        a)\n            b\n        ;;\n    esac")]
    [InlineData("a=cat <<E\nx ", "a b\ny\nE", "cat <<E\ny\nE\n\n    x b")]
    [InlineData("a=b #", "a c\nd", "b;\n    d")]
    [InlineData("a=b ,c=d,d=e", "a c", "b e")]
    [InlineData("a=b,b=c ,d=e", "a d", "c d")]
    [InlineData("a=(", "a b )", "( b )")]
    [InlineData("a=for i in ,b=1 2", "a b; do c; done", "for i in 1 2;\n    do\n        c;\n    done")]
    [InlineData("a=b |", "a c", "b | c")]
    public void Aliases_are_expanded_while_parsing(string aliases, string body, string printed)
    {
        var context = new TestContext();
        foreach (string alias in aliases.Split(','))
        {
            context.Aliases[alias[..1]] = alias[2..];
        }

        Assert.Equal($"f () \n{{ \n    {printed}\n}}", context.Declare($"f() {{\n{body}\n}}"));
    }

    [Fact]
    public void An_exported_function_is_indented_by_one_blank()
    {
        var function = (FunctionDefinition)new TestContext().Parse("g() { a; if a; then b; fi; h() { x; }; }");
        Assert.Equal("() {  a;\n if a; then\n b;\n fi;\n function h () \n { \n x\n }\n}", CommandPrinter.PrintExported(function.Body));
    }

    [Fact]
    public void Outside_a_function_lists_and_groups_stay_on_one_line() =>
        Assert.Equal("{ a; b & c; } > f", CommandPrinter.Print(new TestContext().Parse("{ a\nb&c\n}>f")));

    // Bash 5.2.15 loses the first body here, and so prints a function that no longer parses.
    [Fact]
    public void A_here_document_in_a_test_survives_another_in_the_branch()
    {
        string printed = new TestContext().Declare("f() { :; if a <<E; then b <<F; fi\n1\nE\n2\nF\n}");
        Assert.Contains("1\nE\n2\nF\n", printed, StringComparison.Ordinal);
    }
}
