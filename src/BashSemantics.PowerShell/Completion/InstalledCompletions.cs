using BashSemantics.Import;

namespace BashSemantics.Completion;

/// <summary>Finds completion scripts where bash-completion, Homebrew and Git for Windows keep them.</summary>
internal static class InstalledCompletions
{
    /// <summary>bash-completion's main script, whose functions most completions call.</summary>
    public static string? FindLibrary() => DataFolders(command: null)
        .Select(folder => Path.Join(folder, "bash-completion", "bash_completion")).FirstOrDefault(File.Exists);

    public static string? Find(string command)
    {
        IEnumerable<string?> folders =
        [
            .. CommandNames.ListIn("BASH_COMPLETION_USER_DIR").Select(folder => Path.Join(folder, "completions")),
            .. DataFolders(command).SelectMany(folder => (string[])
            [
                Path.Join(folder, "bash-completion", "completions"),
                Path.Join(folder, "..", "etc", "bash_completion.d"),
                Path.Join(folder, command, "completion"),
            ]),
            OperatingSystem.IsWindows() ? null : "/etc/bash_completion.d",
        ];
        string[] names = [command, $"{command}.bash", $"_{command}", $"{command}-completion.bash"];
        return folders.OfType<string>().SelectMany(folder => names.Select(name => Path.GetFullPath(Path.Join(folder, name))))
            .FirstOrDefault(File.Exists);
    }

    private static IEnumerable<string> DataFolders(string? command)
    {
        string home = Environment.GetFolderPath(Environment.SpecialFolder.UserProfile);
        yield return CommandNames.ListIn("XDG_DATA_HOME").FirstOrDefault(Path.Join(home, ".local", "share"));
        if (command is not null && CommandNames.FindProgram(command) is { } program)
        {
            yield return Path.Join(program, "..", "..", "share");
            yield return Path.Join(program, "..", "..", "mingw64", "share");
        }

        string[] usual = OperatingSystem.IsWindows() ? [] : ["/usr/local/share", "/usr/share", "/opt/homebrew/share"];
        foreach (string folder in CommandNames.ListIn("XDG_DATA_DIRS").Concat(usual))
        {
            yield return folder;
        }
    }
}
