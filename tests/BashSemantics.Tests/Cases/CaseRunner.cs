using System.Text.RegularExpressions;
using BashSemantics.Engine.Hosting.Standalone;
using BashSemantics.Engine.Text;
using BashSemantics.Tests.Platform;

namespace BashSemantics.Tests.Cases;

/// <summary>Runs cases in the surroundings that <c>tests/cases/record</c> gives bash, and judges them.</summary>
internal static partial class CaseRunner
{
    private const string SystemPath = "/usr/bin:/bin";

    /// <summary>Under Wine every file call is a round trip to a server.</summary>
    private static readonly TimeSpan TimeLimit = TimeSpan.FromSeconds(OperatingSystem.IsWindows() ? 60 : 10);

    /// <summary>A report on each case of the file that fails. The path is relative to <c>tests/cases</c>.</summary>
    public static List<string> FindFailures(string file)
    {
        // With the bundled utilities, the `bash` that a case starts is the engine too.
        bool bundled = file.Split('/')[0] is "utilities" or "startup";

        // Some utilities give way to a program on PATH, which would then be what is tested.
        string path = file.Split('/')[0] == "utilities" ? "/nonexistent" : SystemPath;
        return
        [
            .. from test in CaseFile.Read(Path.Join(Repository.Cases, file))
               where test.RunsHere
               let problem = Judge(test, script => Run(script, bundled, path))
               where problem is not null
               select ByteString.ToUnicode($"{file}:{test.Line}: {test.Name}\n{problem}"),
        ];
    }

    /// <summary>What is wrong, or null.</summary>
    public static string Judge(ScriptCase test, Func<string, Outcome> run)
    {
        if (test.Expected is null)
        {
            return "It has no result yet: run tests/cases/record on the file.";
        }

        Outcome actual;
        try
        {
            actual = run(test.Script);
        }
        catch (Exception e)
        {
            return e is OperationCanceledException ? "It timed out." : e.ToString();
        }

        if (test.Differs is null)
        {
            return actual == test.Expected ? null : $"{test.Script}{Show("bash", test.Expected)}{Show("engine", actual)}";
        }

        if (actual == test.Expected)
        {
            return "It passes now: remove its `differs:` and `ours:` lines.";
        }

        return actual == test.Ours ? null : $"If the engine's result is as meant, put this under `differs:`\n{CaseFile.OursLine(actual)}\n";
    }

    public static Outcome Run(string script, bool bundledUtilities, string path = SystemPath)
    {
        using var folder = new CaseFolder();
        using var timeout = new CancellationTokenSource(TimeLimit);
        File.WriteAllBytes(Path.Join(folder.HostPath, "case.sh"), ByteString.ToBytes(script));
        string[] environment = [$"PATH={path}", $"HOME={folder.ShellPath}", "LC_ALL=C.UTF-8", "TZ=UTC"];
        var shell = new CapturedShell(folder.ShellPath, environment) { PrefersBundledUtilities = bundledUtilities };
        Outcome outcome = shell.Run("./case.sh", timeout.Token);
        return outcome with { Output = outcome.Output.Replace(folder.ShellPath, "<ROOT>", StringComparison.Ordinal) };
    }

    private static string Show(string who, Outcome outcome)
    {
        string output = Unprintable().Replace(outcome.Output, found => $"\\x{(int)found.Value[0]:x2}");
        return $"---- {who}: status {outcome.Status}\n{output}{(output is "" or [.., '\n'] ? "" : "\\c\n")}";
    }

    [GeneratedRegex(@"[^\t\n -~]")]
    private static partial Regex Unprintable();
}
