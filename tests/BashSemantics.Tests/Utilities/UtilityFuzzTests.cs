using BashSemantics.Engine.Platform;
using BashSemantics.Engine.Text;
using BashSemantics.Tests.Fuzzing;
using BashSemantics.Tests.Properties;
using BashSemantics.Utilities.Framework;

namespace BashSemantics.Tests.Utilities;

/// <summary>
/// Damaged scripts, patterns and dates must end in a result or a message, never in an internal error. The platform has no files and
/// the launcher no programs, so fuzzed text can touch nothing.
/// </summary>
public sealed class UtilityFuzzTests : UtilityTest
{
    private const string Text = "one two 3\n\n\xc3\xa9 \xf0\x9f\x8e\x89 \xff,\"x\"\n-1.5e3 (a(b))";
    private const string Gap = "\x02";

    private static readonly IPlatform NoFiles = Interceptor.Platform((method, arguments, passOn) =>
    {
        if (method is "RootLength" or "ToShellPath" or "ToNativePath")
        {
            return passOn();
        }

        if (method == "Stat")
        {
            arguments[^1] = new FileStatus(FileKind.Regular, 0);
            return Errno.None;
        }

        if (method == "List")
        {
            arguments[^1] = new List<DirectoryEntry>();
        }

        if (method is "ReadLink" or "RealPath")
        {
            arguments[^1] = "";
        }

        return Errno.PermissionDenied;
    });

    [Fact]
    public void Sed_survives() => Survives(["sed", "-E"],
        @"s/(o)(n|x)*/\U\1\l&/2gp", "1,/3/{N;y/abc/\\n\\t\\\\/;l 5}", "$!{h;d};x;G;a\\\n text", @"0~2c\x41\cA\d065",
            @"\,[[:alpha:]]{1,2},I,+1!q5", ":a;s/e/E/;ta;2i x", @"s/\xc3|[^]/]\b//M;=;F;z;w out");

    [Fact]
    public void Awk_survives() => Survives(["awk"],
        "{ $3 = substr($0, 2, NF) ; NF = 2; print $(NF - 1), length() }",
            "function f(a, b) { a[1][2] = b; return b ^ 2 } { print f(x, $1) % 7 }",
        "{ printf \"%-*.*s %c %5.2e %x\\n\", 3, 1, $1, 300, $2, -1 }",
            "BEGIN { RS = \"\"; FS = \"[ ,]\" } /o/, !/x/ { n += gsub(/o|$/, \"\\\\&&\") } END { print n }",
        "{ split($0, p, //, s); n = asort(p, q); for (k in q) delete q[k]; match($0, /(t)(w)?/, m) }",
            "BEGIN { FIELDWIDTHS = \"2 1:3 *\" } { switch ($1) { case /o/: next; default: print } }",
        "{ print gensub(/(.)/, \"\\\\1\", 2), strftime(\"%F\", mktime(\"2020 1 1 0 0 0\")), lshift(1, $3), (getline x < \"f\") }",
            "BEGIN { FPAT = \"[^,]*\"; OFMT = \"%.2f\" } { print $2 / 3, index($0, \"e\") }");

    [Fact]
    public void Find_survives() => Survives(["find", "f"],
        Words(@"( -name *.[ch] -o ! -ipath */x? ) -a -size +3k , -print0"), Words(@"-printf %-10p%TY%A@%#m\n\101%%%5.2f -perm -u+x,g=r"),
        Words(@"-regextype posix-extended -regex .*(a|b){2} -mtime -1.5 -newermt 2020-01-01"),
            Words("-maxdepth 1 -type f,d -exec echo {} + -uid 0 -ls"));

    [Fact]
    public void Date_survives() => Survives(["date", "-d"],
        "2021-03-04T05:06:07.5+01:30", "next friday 5pm EST", "3 days ago 12/25/99", "@1234567890.5",
            "TZ=\"EST5EDT,M3.2.0,M11.1.0\" Mar 4, 2021 -2 years", Words("20210304 +%-5d%_10N%:::z%^B%EY%+6Y"));

    [Fact]
    public void Perl_patterns_survive() => Survives(["grep", "-oP"],
        @"(?<n>o)(?i:N)\k<n>?\g{-1}*+\K\w+", @"[^\x00-\x7F\p{Lu}[:^alpha:]\Q]\E]{1,2}?", @"(\((?:[^()]++|(?1))*\))",
            @"(?x) (?|(a)|(b)) (?(1)c|d) \x{1F389} # note", @"(?<=\d)\h\R\X|""[^""]*""(*SKIP)(*F)");

    [Fact]
    public void Bc_survives() => SurvivesInput(["bc", "-l"],
        "scale=3; x[1]=2^-2.5; x[1]++ % .3; sqrt(length(9)); !1 || 2 <= 3", "obase=17; ibase=16; -FF.8; s(1) + l(2) * j(2, e(1))",
        "define f(a, *b[]) { auto c; for (;c < a; c++) if (c) continue else print \"\\q\", c; return (c) }\nf(2, x[]) /* c */ # d");

    [Fact]
    public void Patch_survives() => SurvivesInput(["patch", "--dry-run", "-f"],
        "diff --git a/f b/f\nnew file mode 100644\n--- /dev/null\n+++ \"b/f\\t\"\t1970-01-01\n@@ -0,0 +1,2 @@\n+a\n+b\n\\ No newline\n",
        "*** a\n--- b\n***************\n*** 1,2 ****\n  a\n! b\n--- 1,3 ----\n  a\n! c\n+ d\n", "Index: f\n1,2c1\n< a\n< b\n---\n> c\n");

    [Fact]
    public void Numfmt_survives() => Survives(["numfmt"],
        Words("--from=auto --to=iec-i --format=%-08.2fx 1.5Ki 99999999Y"), Words("--field=2- -d, --padding=-9 --suffix=B --invalid=warn"));

    [Fact]
    public void Env_survives() => Survives(["env", "-S"], @"-i A='a\'b' B=""${LC_ALL}\_\t"" # c", @"-S-uA\_B=\c");

    private static string Words(string line) => line.Replace(" ", Gap);

    private void Survives(string[] command, params string[] seeds) => Try(seeds, input => ([.. command, .. input.Split(Gap)], Text));

    private void SurvivesInput(string[] command, params string[] seeds) => Try(seeds, input => (command, input));

    private void Try(string[] seeds, Func<string, (string[] Command, string Input)> prepare)
    {
        int seed = GrammarFile.Seed;
        List<(string Input, string Report)> faults = [];
        foreach (string input in Mutator.Mutate(new Random(seed).GetItems(seeds, 500 * GrammarFile.Rounds), seed))
        {
            // A damaged script may well loop or print for ever.
            using var patience = new CancellationTokenSource(TimeSpan.FromMilliseconds(100));
            try
            {
                (string[] command, string text) = prepare(input);
                if (Run(command, text, NoFiles, patience.Token) is { Status: Utility.InternalError } result
                    && result.Errors.Contains("internal error"))
                {
                    faults.Add((input, result.Errors[result.Errors.IndexOf("internal error", StringComparison.Ordinal)..]));
                }
            }
            catch (OperationCanceledException)
            {
            }
        }

        IEnumerable<string> kinds = faults.OrderBy(fault => fault.Input.Length).DistinctBy(fault =>
            fault.Report.Split('\n').First(line => line.Contains(" at BashSemantics")))
            .Select(fault => $"{Quoting.ForReuse(fault.Input, bytes: true)}\n{string.Join('\n', fault.Report.Split('\n').Take(4))}");
        Assert.True(faults.Count == 0, $"{faults.Count} failed. The shortest of each kind:\n{string.Join('\n', kinds)}");
    }
}
