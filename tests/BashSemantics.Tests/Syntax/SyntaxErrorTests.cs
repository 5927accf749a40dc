using BashSemantics.Engine.Syntax;

namespace BashSemantics.Tests.Syntax;

public sealed class SyntaxErrorTests
{
    [Theory]
    [InlineData("echo \"a\nb", "1: unexpected EOF while looking for matching `\"'")]
    [InlineData("echo $(a\nb", "3: unexpected EOF while looking for matching `)'")]
    [InlineData("echo $(a; fi)", "1: syntax error near unexpected token `fi'\n1: `echo $(a; fi)'")]
    [InlineData("echo ${a\nb", "1: unexpected EOF while looking for matching `}'")]
    [InlineData("((a\nb", "1: unexpected EOF while looking for matching `)'")]
    [InlineData("if a\nb", "3: syntax error: unexpected end of file")]
    [InlineData("a=(1 & 2)", "1: syntax error near unexpected token `&'\n1: `a=(1 & 2)'")]
    [InlineData("a=(1\n2", "1: unexpected EOF while looking for matching `)'")]
    [InlineData("echo >", "1: syntax error near unexpected token `newline'\n1: `echo >'")]
    [InlineData("echo (a)", "1: syntax error near unexpected token `a'\n1: `echo (a)'")]
    [InlineData("f() a", "1: syntax error near unexpected token `a'\n1: `f() a'")]
    [InlineData("a[1 2", "1: unexpected EOF while looking for matching `]'")]
    [InlineData("a | ! b", "1: syntax error near unexpected token `!'\n1: `a | ! b'")]
    [InlineData("echo > 2>3", "1: syntax error near unexpected token `2'\n1: `echo > 2>3'")]
    [InlineData("x=1 >f a=(1)", "1: syntax error near unexpected token `('\n1: `x=1 >f a=(1)'")]
    [InlineData("{ a; } b", "1: syntax error near unexpected token `b'\n1: `{ a; } b'")]
    [InlineData("a\n\n  ;; b", "3: syntax error near unexpected token `;;'\n3: `  ;; b'")]
    [InlineData("case a $(  b)", "1: syntax error near unexpected token `$(b)'\n1: `case a $(  b)'")]
    [InlineData("for ((a;b)); do :; done", "1: syntax error: arithmetic expression required\n1: syntax error: `((a;b))'")]
    [InlineData("for ((a;b;c;d)); do :; done", "1: syntax error: `;' unexpected\n1: syntax error: `((a;b;c;d))'")]
    [InlineData("[[ a b ]]", "1: conditional binary operator expected")]
    [InlineData("[[ a ; ]]", "1: unexpected token `;', conditional binary operator expected")]
    [InlineData("[[ a == ]]", "1: unexpected argument `]]' to conditional binary operator")]
    [InlineData("[[ -f ]]", "1: unexpected argument `]]' to conditional unary operator")]
    [InlineData("[[ ( a ]]", "1: unexpected token `]]', expected `)'")]
    [InlineData("[[ a == b c ]]", "1: syntax error in conditional expression")]
    [InlineData("[[ a == b", "1: unexpected EOF while looking for `]]'")]
    [InlineData("[[ a &&", "2: unexpected token `EOF' in conditional command")]
    [InlineData("[[ ]]", "")]
    public void Messages_are_those_of_bash(string script, string messages)
    {
        var context = new TestContext();
        foreach (Parser parser in new[] { new Parser(script, context), context.ByLines(script) })
        {
            SyntaxException error = Assert.Throws<SyntaxException>(() => TestContext.ParseAll(parser));
            Assert.Equal(messages, string.Join('\n', error.Messages.Select(message => $"{message.Line}: {message.Text}")));
        }
    }

    [Theory]
    [InlineData("fi", "Grammar")]
    [InlineData("echo 'a", "Unclosed")]
    [InlineData("[[ a b ]]", "Conditional")]
    [InlineData("echo $(fi)", "Substitution")]
    public void An_error_says_how_it_ends_the_script(string script, string kind) =>
        Assert.Equal(kind, Assert.Throws<SyntaxException>(() => new TestContext().Parse(script)).Kind.ToString());

    [Fact]
    public void After_a_bad_array_the_next_line_is_read()
    {
        var parser = new Parser("a=(1 & 2); lost\nnext", new TestContext());
        SyntaxException error = Assert.Throws<SyntaxException>(() => parser.TryParseNext(out _));
        Assert.Equal((true, 1, 6), (error.IsRecoverable, error.Status, error.Column));
        Assert.Equal("next", CommandPrinter.Print(Assert.Single(TestContext.ParseAll(parser))));
    }

    [Fact]
    public void Extended_patterns_need_the_option_except_in_a_condition()
    {
        var context = new TestContext { ExtendedGlob = false };
        Assert.Throws<SyntaxException>(() => context.Parse("echo @(a)"));
        Assert.IsType<ConditionalCommand>(context.Parse("[[ a == @(a) ]]"));
        Assert.True(Assert.IsType<Pipeline>(context.Parse("!(a)")).Negated);
    }

    [Fact]
    public void Posix_mode_ignores_a_single_quote_in_a_quoted_default()
    {
        Assert.Throws<SyntaxException>(() => new TestContext().Parse("echo \"${x:-'}\""));
        Assert.IsType<SimpleCommand>(new TestContext { Posix = true }.Parse("echo \"${x:-'}\""));
    }

    [Theory]
    [InlineData("cat <<E\na", "2: here-document at line 1 delimited by end-of-file (wanted `E')")]
    [InlineData("echo $(cat <<E\na\nE)", "3: here-document at line 1 delimited by end-of-file (wanted `E')")]
    [InlineData("echo $(cat <<E)\na\nE", "1: command substitution: 1 unterminated here-document")]
    public void A_badly_ended_here_document_is_a_warning(string script, string warning)
    {
        var context = new TestContext();
        Assert.Contains("\na\nE\n", CommandPrinter.Print(context.Parse(script)), StringComparison.Ordinal);
        Assert.Equal([warning], context.Warnings);
    }
}
