using BashSemantics.Engine.Patterns;
using BashSemantics.Engine.Text;

namespace BashSemantics.Tests.Patterns;

public sealed class GlobTests
{
    [Theory]
    [InlineData("*.c", "a.c", "yes,,,a,,_")]
    [InlineData("a*b*c", "abcabc", "yes,abc,,abc,,_")]
    [InlineData("*/", "/a/b/c", "no,a/b/c,c,/a/b/c,/a/b/c,_c")]
    [InlineData("/*", "/a/b/c", "yes,a/b/c,,/a/b,,_")]
    [InlineData("?", "éa", "no,a,a,é,é,_a")]
    [InlineData("a?c", "xaécx", "no,xaécx,xaécx,xaécx,xaécx,x_x")]
    [InlineData("[]a]*", "] a", "yes, a,,] ,,_")]
    [InlineData("[!a-c]", "abd", "no,abd,abd,ab,ab,ab_")]
    [InlineData("[^]]", "ab", "no,b,b,a,a,ab")]
    [InlineData("[a-]", "-", "yes,,,,,_")]
    [InlineData("[c-a]", "b", "no,b,b,b,b,b")]
    [InlineData("[[:alpha:][:digit:]]", "é-1", "no,-1,-1,é-,é-,_-1")]
    [InlineData("[[:word:]]", "_", "yes,,,,,_")]
    [InlineData("[[:bad:]a]", "a", "yes,,,,,_")]
    [InlineData("[[=a=]b]", "ab", "no,b,b,a,a,_b")]
    [InlineData("[[.hyphen.]]", "-", "yes,,,,,_")]
    [InlineData("[a\\]b]", "]", "yes,,,,,_")]
    [InlineData("[a", "[a", "yes,,,,,_")]
    [InlineData("[a-", "[a-", "no,[a-,[a-,[a-,[a-,[a-")]
    [InlineData("a\\", "a\\", "yes,,,,,a\\")]
    [InlineData("\\*", "*a*", "no,a*,a*,*a,*a,_a*")]
    [InlineData("+(a|ab)c", "aabcabc", "no,abc,abc,aabc,aabc,_abc")]
    [InlineData("!(a*)", "ab", "no,ab,ab,ab,a,_ab")]
    [InlineData("*.!(c|h)", "a.cc", "yes,cc,,a,,_")]
    [InlineData("?(a)b", "ab", "yes,,,a,,_")]
    [InlineData("@(a(b|c))", "a(b|c)", "yes,,,,,_")]
    [InlineData("@(a*", "@(ab", "no,@(ab,@(ab,@(ab,@(ab,@(ab")]
    [InlineData("+([[:space:]])", "  a  ", "no, a  ,a  ,  a ,  a,_a  ")]
    public void Matching_trimming_and_replacing_give_what_bash_gives(string pattern, string text, string results) =>
        Assert.Equal(results, ByteString.ToUnicode(Apply(ByteString.FromUnicode(pattern), ByteString.FromUnicode(text))));

    [Theory]
    [InlineData("É[a-c]", "éB", GlobOptions.IgnoreCase, true)]
    [InlineData("[[:upper:]]", "a", GlobOptions.IgnoreCase, false)]
    [InlineData("??", "é", GlobOptions.Bytes, true)]
    [InlineData("[[:alpha:]]*", "é", GlobOptions.Bytes, false)]
    [InlineData("???", "é\xff", GlobOptions.None, true)]
    [InlineData("@(a)", "@(a)", GlobOptions.None, true)]
    [InlineData("*.a", ".a", GlobOptions.LeadingDot, false)]
    [InlineData("[.]a", ".a", GlobOptions.LeadingDot, false)]
    [InlineData(".*", ".a", GlobOptions.LeadingDot, true)]
    [InlineData("!(b)", ".a", GlobOptions.LeadingDot | GlobOptions.Extended, false)]
    [InlineData("?(b).a", ".a", GlobOptions.LeadingDot | GlobOptions.Extended, true)]
    [InlineData("@(.a|b)", ".a", GlobOptions.LeadingDot | GlobOptions.Extended, true)]
    [InlineData("*", "a/b", GlobOptions.Pathname, false)]
    [InlineData("*/?", "a/b", GlobOptions.Pathname, true)]
    [InlineData("*/*", "a/.b", GlobOptions.Pathname | GlobOptions.LeadingDot, false)]
    internal void Options_change_what_matches(string pattern, string text, GlobOptions options, bool matches)
    {
        // \xff stands for that byte, which is not UTF-8.
        string bytes = string.Join('\xff', text.Split('\xff').Select(ByteString.FromUnicode));
        Assert.Equal(matches, Glob.Compile(ByteString.FromUnicode(pattern), options).IsMatch(bytes));
    }

    [Theory]
    [InlineData("*a*a*a*a*a*a*b")]
    [InlineData("*[a]*[a]*[a]*[b]")]
    [InlineData("+(a|aa)b")]
    [InlineData("*(*(*(a)))b")]
    [InlineData("!(!(*a)a)b")]
    public void Patterns_that_make_backtracking_explode_finish(string pattern)
    {
        string text = new('a', 200_000);
        Assert.Equal($"no,{text},{text},{text},{text},{text}", Apply(pattern, text));
    }

    [Fact]
    public void A_match_is_found_after_a_long_near_miss()
    {
        Assert.True(Glob.Compile("+(a)b", GlobOptions.Extended).Find(new string('a', 1000) + "caab", 0, out int start, out int end));
        Assert.Equal((1001, 1004), (start, end));
    }

    [Fact]
    public void Threads_can_share_a_pattern_with_more_states_than_are_kept()
    {
        var glob = Glob.Compile("*a@(????????????)", GlobOptions.Extended);
        Parallel.For(0, 200, seed =>
        {
            char[] text = new Random(seed).GetItems<char>("ab", 100);
            Assert.Equal(text[^13] == 'a', glob.IsMatch(text));
        });
    }

    [Theory]
    [InlineData("[a]b")]
    [InlineData("@(a)b")]
    public void A_search_sees_cancellation(string pattern) => Assert.Throws<OperationCanceledException>(
        () => Glob.Compile(pattern, GlobOptions.Extended).Find("aaaa", 0, out _, out _, new CancellationToken(canceled: true)));

    [Theory]
    [InlineData("a*", true)]
    [InlineData("a\\*", false)]
    [InlineData("[a]", true)]
    [InlineData("]a[", false)]
    [InlineData("+(a)", true)]
    public void Wildcards_are_recognised(string pattern, bool expected) => Assert.Equal(expected, Glob.HasWildcards(pattern, true));

    [Fact]
    public void Escaped_text_stands_for_itself()
    {
        const string Literal = @"!(a|b)*?[^c-e]\";
        string pattern = Glob.Escape(Literal);
        Assert.Equal(Literal, Glob.Unescape(pattern));
        Assert.False(Glob.HasWildcards(pattern, extended: true));
        Assert.True(Glob.Compile($"@({pattern})", GlobOptions.Extended).IsMatch(Literal));
        Assert.False(Glob.Compile($"[{pattern}]", GlobOptions.None).IsMatch("d"));
    }

    [BashOracleFact]
    public void Generated_patterns_agree_with_bash()
    {
        var random = new Random(1);
        (string Pattern, string Text)[] cases = [.. Enumerable.Range(0, 4000).Select(_ => (
            ByteString.FromUnicode(Generate(random, 2)),
            ByteString.FromUnicode(new string(random.GetItems<char>("aabé-", random.Next(1, 7))))))];
        string[] expected = BashOracle.Run("""
            t() { [[ $2 == $1 ]] && m=yes || m=no; echo "$1 $2 $m,${2#$1},${2##$1},${2%$1},${2%%$1},${2/$1/_}"; }

            """ + string.Concat(cases.Select(c => $"t '{c.Pattern}' '{c.Text}'\n"))).Split('\n')[..^1];
        Assert.Equal(expected, cases.Select(c => $"{c.Pattern} {c.Text} {Apply(c.Pattern, c.Text)}"));
    }

    /// <summary>Groups are never empty, and a star is followed by a plain character, because bash mismatches <c>*@(|a)</c>.</summary>
    private static string Generate(Random random, int depth)
    {
        string[] atoms = ["a", "b", "é", "?", "*a", "*b", "[ab]", "[!a]", "[a-]", "[[:alpha:]]", "\\a"];
        return string.Concat(Enumerable.Range(0, random.Next(1, 4)).Select(_ => depth > 0 && random.Next(3) == 0
            ? $"{"@?*+!"[random.Next(5)]}({Generate(random, depth - 1)}|{Generate(random, depth - 1)})"
            : atoms[random.Next(atoms.Length)])) + (depth == 2 && random.Next(4) == 0 ? "*" : "");
    }

    /// <summary>The results of <c>[[ x == p ]]</c>, <c>#</c>, <c>##</c>, <c>%</c>, <c>%%</c> and <c>${x/p/_}</c>.</summary>
    private static string Apply(string pattern, string text)
    {
        var glob = Glob.Compile(pattern, GlobOptions.Extended);
        string Front(bool longest) => text[Math.Max(0, glob.MatchPrefix(text, longest))..];
        string Back(bool longest) => glob.MatchSuffix(text, longest) is >= 0 and int cut ? text[..cut] : text;
        string replaced = glob.Find(text, 0, out int start, out int end) ? $"{text[..start]}_{text[end..]}" : text;
        return string.Join(',', glob.IsMatch(text) ? "yes" : "no", Front(false), Front(true), Back(false), Back(true), replaced);
    }
}
