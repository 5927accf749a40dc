using System.Text.RegularExpressions;
using BashSemantics.Engine.Hosting.Standalone;
using BashSemantics.Engine.Text;
using BashSemantics.Tests.Cases;

namespace BashSemantics.Tests.Properties;

/// <summary>Runs many one-line snippets in one shell, each in a subshell, and gives each one's output, errors and status.</summary>
internal static partial class SnippetBatch
{
    private const string Marker = "\n@@@@\n";

    /// <summary><c>p</c> prints its arguments so that their number and edges show. The files are there for globs to find.</summary>
    private const string Prelude = """
        p() { printf '%s' $#; printf '<%s>' "$@"; echo; }; : >a >ab >'b c' >.d; HOME='/h o'; exec 2>&1
        """;

    public static string[] InBash(string[] snippets) => Run(snippets, folder =>
        BashOracle.Run($"cd {Quoting.Single(folder)} && exec -c {BashOracle.Program} ./case.sh </dev/null"));

    public static string[] InEngine(string[] snippets) => Run(snippets, folder =>
    {
        using var timeout = new CancellationTokenSource(TimeSpan.FromMinutes(2));
        Outcome outcome = new CapturedShell(folder, []) { Umask = UnixFileMode.OtherWrite }.Run("./case.sh", timeout.Token);
        return outcome.Status < 0 ? throw new InvalidOperationException(outcome.Output) : outcome.Output;
    });

    private static string[] Run(string[] snippets, Func<string, string> shell)
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("bashsem-");
        try
        {
            IEnumerable<string> lines = snippets.Select(snippet => $"(eval {Quoting.Single(snippet)}); echo \"status $?\"$'\\n@@@@'\n");
            string script = $"LC_ALL=C.UTF-8; {Prelude}\n{string.Concat(lines)}";
            File.WriteAllBytes(Path.Join(folder.FullName, "case.sh"), ByteString.ToBytes(script));
            string[] results = Place().Replace(shell(ByteString.FromUnicode(folder.FullName)), "").Split(Marker)[..^1];
            Assert.Equal(snippets.Length, results.Length);
            return results;
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    /// <summary>Also the line about its own state that bash prints when <c>set -e</c> ends a function inside <c>eval</c>.</summary>
    [GeneratedRegex(@"\./case\.sh: line \d+: pop_var_context: .*\n|\./case\.sh: (eval: )?line \d+: ")]
    private static partial Regex Place();
}
