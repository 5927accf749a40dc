using System.Text.RegularExpressions;
using BashSemantics.Engine.Platform;
using BashSemantics.Engine.Text;

namespace BashSemantics.Tests.Cases;

/// <summary>Runs cases in the surroundings that <c>tests/cases/record</c> gives bash, and judges them.</summary>
internal static partial class CaseRunner
{
    private const UnixFileMode Umask = UnixFileMode.GroupWrite | UnixFileMode.OtherWrite;

    private static readonly TimeSpan TimeLimit = TimeSpan.FromSeconds(10);

    /// <summary>A report on each case of the file that fails. The path is relative to <c>tests/cases</c>.</summary>
    public static List<string> FindFailures(string file)
    {
        // With the bundled utilities, the `bash` that a case starts is the engine too.
        bool bundled = file.Split('/')[0] is "utilities" or "startup";
        return
        [
            .. from test in CaseFile.Read(Path.Join(Repository.Cases, file))
               let problem = Judge(test, script => Run(script, bundled))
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

        string problem;
        try
        {
            Outcome actual = run(test.Script);
            problem = actual == test.Expected ? null : $"{test.Script}{Show("bash", test.Expected)}{Show("engine", actual)}";
        }
        catch (Exception e)
        {
            problem = e is OperationCanceledException ? "It timed out." : e.ToString();
        }

        return test.Differs is null ? problem : problem is null ? "It passes now: remove its `differs:` line." : null;
    }

    public static Outcome Run(string script, bool bundledUtilities)
    {
        IFileSystem files = HostPlatform.Current.Files;
        DirectoryInfo folder = Directory.CreateTempSubdirectory("bashsem-");
        try
        {
            File.WriteAllBytes(Path.Join(folder.FullName, "case.sh"), ByteString.ToBytes(script));
            files.RealPath(files.ToShellPath(ByteString.FromUnicode(folder.FullName)), out string root);
            using var timeout = new CancellationTokenSource(TimeLimit);
            string[] environment = ["PATH=/usr/bin:/bin", $"HOME={root}", "LC_ALL=C.UTF-8", "TZ=UTC"];
            Outcome outcome = EngineRunner.Run("./case.sh", root, environment, Umask, bundledUtilities, timeout.Token);
            return outcome with { Output = outcome.Output.Replace(root, "<ROOT>", StringComparison.Ordinal) };
        }
        finally
        {
            Remove(files, files.ToShellPath(ByteString.FromUnicode(folder.FullName)));
        }
    }

    /// <summary>Cases leave what .NET cannot delete: folders without permissions, and names that are not UTF-8.</summary>
    private static void Remove(IFileSystem files, string path)
    {
        if (files.Stat(path, followLink: false, out FileStatus status) != Errno.None || status.Kind != FileKind.Directory)
        {
            files.RemoveFile(path);
            return;
        }

        files.SetMode(path, UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute);
        files.List(path, out List<DirectoryEntry> entries);
        entries.ForEach(entry => Remove(files, $"{path}/{entry.Name}"));
        files.RemoveDirectory(path);
    }

    private static string Show(string who, Outcome outcome)
    {
        string output = Unprintable().Replace(outcome.Output, found => $"\\x{(int)found.Value[0]:x2}");
        return $"---- {who}: status {outcome.Status}\n{output}{(output is "" or [.., '\n'] ? "" : "\\c\n")}";
    }

    [GeneratedRegex(@"[^\t\n -~]")]
    private static partial Regex Unprintable();
}
