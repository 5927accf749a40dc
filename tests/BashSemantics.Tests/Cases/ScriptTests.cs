using System.Collections.Concurrent;

namespace BashSemantics.Tests.Cases;

/// <summary>One test for each file under <c>tests/cases</c>.</summary>
public sealed class ScriptTests
{
    /// <summary>xunit runs a theory's rows one by one, so the first row starts every file and each row waits for its own.</summary>
    private static readonly Lazy<Dictionary<string, TaskCompletionSource<List<string>>>> Results = new(StartAll);

    public static TheoryData<string> Files => [.. FindFiles()];

    [LinuxOrWindowsTheory]
    [MemberData(nameof(Files))]
    public async Task The_engine_does_what_bash_does(string file)
    {
        List<string> failures = await Results.Value[file].Task;
        Assert.True(failures.Count == 0, $"{failures.Count} failed:\n\n{string.Join('\n', failures)}");
    }

    private static IEnumerable<string> FindFiles() =>
        Directory.EnumerateFiles(Repository.Cases, "*.cases", SearchOption.AllDirectories)
            .Select(path => Path.GetRelativePath(Repository.Cases, path).Replace('\\', '/'))
            .Where(file => file.Contains(Environment.GetEnvironmentVariable("CASES") ?? "", StringComparison.Ordinal))
            .Order(StringComparer.Ordinal);

    private static Dictionary<string, TaskCompletionSource<List<string>>> StartAll()
    {
        var results = FindFiles().ToDictionary(
            file => file, _ => new TaskCompletionSource<List<string>>(TaskCreationOptions.RunContinuationsAsynchronously));
        var waiting = new ConcurrentQueue<string>(results.Keys);
        for (int i = 0; i < Environment.ProcessorCount; i++)
        {
            new Thread(RunWaitingFiles) { IsBackground = true }.Start();
        }

        return results;

        void RunWaitingFiles()
        {
            while (waiting.TryDequeue(out string file))
            {
                try
                {
                    results[file].SetResult(CaseRunner.FindFailures(file));
                }
                catch (Exception e)
                {
                    results[file].SetException(e);
                }
            }
        }
    }
}
