using BashSemantics.Engine.Patterns;
using BashSemantics.Engine.Text;
using BashSemantics.Tests.Utilities;
using CsCheck;

namespace BashSemantics.Tests.Patterns;

/// <summary>The expected values are those of bash's <c>=~</c> on glibc.</summary>
public sealed class PosixRegexTests
{
    [Theory]
    [InlineData("a|ab|abc", "xabcd", "abc")]
    [InlineData("(a|ab)(c|bcd)(d*)", "abcd", "abcd,a,bcd,")]
    [InlineData("(a*)*", "aab", "aa,aa")]
    [InlineData("(|a)(a*)", "a", "a,a,")]
    [InlineData("((a)|b)+", "ab", "ab,b,a")]
    [InlineData("(x)?(.*)-(.*)", "a-b-c", "a-b-c,,a-b,c")]
    [InlineData(@"(a+)b\1", "aaaba", "aba,a")]
    [InlineData(@"\<b\w*\>", "ab bé c", "bé")]
    [InlineData("^[[:upper:]].{2}$", "É日x", "É日x")]
    [InlineData("[]a-]+)", "x]-a)", "]-a)")]
    [InlineData("^b", "a\nb", null)]
    public void The_longest_match_wins_and_groups_are_greedy(string pattern, string subject, string? expected)
    {
        var regex = PosixRegex.Compile(pattern, RegexFlags.Extended);
        string text = ByteString.FromUnicode(subject);
        int[] groups = new int[2 * (regex.GroupCount + 1)];
        Assert.Equal(expected, regex.Match(text, 0, groups, default)
            ? ByteString.ToUnicode(string.Join(',', groups.Chunk(2).Select(pair => pair[0] < 0 ? "" : text[pair[0]..pair[1]])))
            : null);
    }

    [Theory]
    [InlineData("*a", "Invalid preceding regular expression")]
    [InlineData("a{2,1}", @"Invalid content of \{\}")]
    [InlineData("a{99999}", "Regular expression too big")]
    [InlineData(@"(a)|\1", "Invalid back reference")]
    [InlineData("[a-b-c]", "Invalid range end")]
    [InlineData("[[.ab.]]", "Invalid collation character")]
    public void A_malformed_pattern_has_the_C_library_s_message(string pattern, string message) =>
        Assert.Equal(message, Assert.Throws<PatternException>(() => PosixRegex.Compile(pattern, RegexFlags.Extended)).Message);

    [Theory]
    [InlineData("(a*)*[bc]")]
    [InlineData("(a|aa)+[bc]")]
    [InlineData("a*a*a*a*[bc]")]
    public void Ambiguous_repeats_end_on_long_text(string pattern)
    {
        using var watchdog = new CancellationTokenSource(TimeSpan.FromSeconds(60));
        Assert.False(PosixRegex.Compile(pattern, RegexFlags.Extended).Match(new string('a', 300_000), 0, new int[2], watchdog.Token));
    }

    [Fact]
    public void The_automaton_and_the_backtracker_agree()
    {
        Gen<string> subjects = Grammar.Pick("a", "b", "c", "1", " ", "\xC3\xA9", "\xFF").Many(0, 10);
        Gen.Select(Grammar.Anchored(Grammar.Extended(2)), subjects.Array[20]).Sample(
            (pattern, texts) =>
            {
                var regex = PosixRegex.Compile(pattern, RegexFlags.Extended);
                RegexMatcher warm = regex.CreateMatcher(default);
                warm.FindLine(new byte[5000]);
                return texts.All(text => warm.IsMatch<byte>(ByteString.ToBytes(text)) == regex.Match(text, 0, new int[2], default));
            },
            seed: "0N0XIzNsQ0O2",
            iter: 500,
            threads: 1);
    }
}
