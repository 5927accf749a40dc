namespace BashSemantics.Tests.Utilities;

/// <summary>
/// Makes small trees full of links, runs a random <c>cp</c>, <c>mv</c>, <c>ln</c>, <c>install</c> or <c>rm</c> in each with GNU's
/// and with ours, and requires that we keep every content that GNU keeps. <c>UTILITY_SEED</c> picks other trees.
/// </summary>
public sealed class TreeTests : UtilityTest
{
    private const int Runs = 600;

    private static readonly string[] Names = ["a", "A", "b", "a~", "d/a", "d/b", "e"];
    private static readonly string[] LinkTexts = ["a", "b", "A", "d", "d/a", "../a", "../b", ".", "e", "gone"];
    private static readonly string[] Operands = [.. Names, "a", "b", "d", "d/", "d/.", "e/", "e/a", "./a", ".", "new"];
    private static readonly Dictionary<string, string[]> Flags = new()
    {
        ["cp"] = ["-f", "-f", "-r", "-a", "-s", "-l", "-P", "-L", "-H", "-b", "-n", "-T", "-d", "--remove-destination"],
        ["mv"] = ["-f", "-b", "-n", "-T", "--backup=numbered"],
        ["ln"] = ["-f", "-f", "-s", "-sf", "-sfn", "-sfr", "-b", "-L", "-T"],
        ["install"] = ["-b", "-C", "-D", "-T"],
        ["rm"] = ["-f", "-r", "-d"],
    };
    private readonly Random random = new(int.TryParse(Environment.GetEnvironmentVariable("UTILITY_SEED"), out int seed) ? seed : 2024);

    [LinuxFact]
    public void We_keep_all_content_that_GNU_keeps()
    {
        List<(string[][] Setup, string[] Command)> runs = [.. Enumerable.Range(0, Runs).Select(_ => (RandomTree(), RandomCommand()))];
        for (int i = 0; i < Runs; i++)
        {
            Build($"real{i}", runs[i].Setup);
            Build($"ours{i}", runs[i].Setup);
        }

        CreateFile("batch", string.Concat(runs.Select((run, i) => $"cd '{PathOf($"real{i}/tree")}' && {string.Join(' ', run.Command)}\n")));
        Output(Script(". ./batch 2>/dev/null </dev/null"));
        List<string> failures = [];
        for (int i = 0; i < Runs; i++)
        {
            Result result = Run(runs[i].Command, folder: $"ours{i}/tree");
            string[] lost = [.. Contents($"real{i}").Except(Contents($"ours{i}"))];
            if (lost.Length > 0 || result.Status > 1)
            {
                string setup = string.Join("; ", runs[i].Setup.Select(step => string.Join(' ', step)));
                failures.Add($"{setup}; {string.Join(' ', runs[i].Command)}\n  lost: {string.Join(' ', lost)} {result.Errors}");
            }
        }

        Assert.True(failures.Count == 0, $"{failures.Count} of {Runs} failed:\n{string.Join('\n', failures.Take(10))}");
    }

    /// <summary>Steps that make a file whose content is its name, a symbolic link or a hard link.</summary>
    private string[][] RandomTree()
    {
        List<string[]> steps = [];
        foreach (string name in Names)
        {
            string[][] files = [.. steps.Where(step => step[0] == "file")];
            switch (random.Next(7))
            {
                case < 3:
                    steps.Add(["file", name]);
                    break;
                case < 5:
                    steps.Add(["ln", "-s", Pick(LinkTexts), name]);
                    break;
                case 5 when files.Length > 0:
                    steps.Add(["ln", Pick(files)[1], name]);
                    break;
            }
        }

        return [.. steps];
    }

    private string[] RandomCommand()
    {
        string name = Pick(["cp", "cp", "cp", "mv", "mv", "ln", "ln", "install", "rm"]);
        return [name, .. random.GetItems(Flags[name], random.Next(3)), .. random.GetItems(Operands, random.Next(5) == 0 ? 3 : 2)];
    }

    private T Pick<T>(T[] choices) => choices[random.Next(choices.Length)];

    /// <summary>The tree lies one folder down, so that a link to <c>../a</c> stays within this run.</summary>
    private void Build(string folder, string[][] steps)
    {
        Directory.CreateDirectory(PathOf($"{folder}/tree/d"));
        foreach (string[] step in steps)
        {
            if (step[0] == "file")
            {
                CreateFile($"{folder}/tree/{step[1]}", step[1]);
            }
            else
            {
                Assert.Equal(0, Run(step, folder: $"{folder}/tree").Status);
            }
        }
    }

    private HashSet<string> Contents(string folder)
    {
        var withoutLinks = new EnumerationOptions { RecurseSubdirectories = true, AttributesToSkip = FileAttributes.ReparsePoint };
        return [.. Directory.EnumerateFiles(PathOf(folder), "*", withoutLinks).Select(File.ReadAllText).Where(text => text != "")];
    }
}
