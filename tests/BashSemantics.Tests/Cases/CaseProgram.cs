using System.Collections.Concurrent;

namespace BashSemantics.Tests.Cases;

/// <summary>
/// Runs the recorded cases with no test host, for <c>build.ps1 platforms</c> and for Wine. An argument <c>NAME=VALUE</c> goes into
/// the <see cref="AppContext"/>; any other picks the files whose path contains it.
/// </summary>
internal static class CaseProgram
{
    private static int Main(string[] arguments)
    {
        List<string> picks = [];
        foreach (string argument in arguments)
        {
            if (argument.Split('=', 2) is [string name, string value])
            {
                AppContext.SetData(name, value);
            }
            else
            {
                picks.Add(argument);
            }
        }

        string[] files =
        [
            .. Directory.EnumerateFiles(Repository.Cases, "*.cases", SearchOption.AllDirectories)
                .Select(path => Path.GetRelativePath(Repository.Cases, path).Replace('\\', '/'))
                .Where(file => picks.Count == 0 || picks.Exists(file.Contains)),
        ];
        var failures = new ConcurrentBag<string>();
        Partitioner.Create(files, loadBalance: true).AsParallel().ForAll(file => CaseRunner.FindFailures(file).ForEach(failures.Add));
        foreach (string failure in failures.Order(StringComparer.Ordinal))
        {
            Console.WriteLine($"FAILED {failure}");
        }

        int count = files.Sum(file => CaseFile.Read(Path.Join(Repository.Cases, file)).Count(test => test.RunsHere));
        Console.WriteLine($"{count - failures.Count} of {count} cases");
        return failures.IsEmpty && count > 0 ? 0 : 1;
    }
}
