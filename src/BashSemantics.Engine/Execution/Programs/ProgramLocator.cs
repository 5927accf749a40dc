using BashSemantics.Engine.Patterns;
using BashSemantics.Engine.Platform;
using BashSemantics.Engine.State;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Execution;

/// <summary>What runs for a command that is no function or builtin: a file, a utility, or a child shell in this process.</summary>
/// <param name="Path">What <c>command -v</c> prints.</param>
/// <param name="ShellWords">For a child shell, its words before the command's arguments.</param>
internal sealed record ProgramTarget(string Path, IUtility? Utility = null, string[]? ShellWords = null)
{
    public bool IsInProcess => Utility is not null || ShellWords is not null;

    /// <summary>Whether the host serves it, so that it is no place on <c>PATH</c> to remember.</summary>
    public bool IsHosts { get; init; }

    /// <summary>For a script that an installed shell is to run.</summary>
    public InterpreterLine? Line { get; init; }
}

/// <summary>The lookup order: registered commands, then <c>PATH</c> and the bundled utilities in the order that the host chose.</summary>
/// <param name="searchPath">Null where <c>PATH</c> is unset.</param>
/// <param name="ignored">The patterns of <c>EXECIGNORE</c>.</param>
internal readonly struct ProgramLocator(Runtime runtime, FileContext files, string? searchPath, Glob[]? ignored = null)
{
    public const string StandardPath = "/bin:/usr/bin";

    /// <summary>Spells the path of a utility that stands in for a refused program, so that <c>$(command -v sed)</c> still runs it.</summary>
    private const string StandInFolder = "/usr/bin/./";

    private Confinement Confinement => runtime.Policy?.Confinement ?? Confinement.None;

    private bool AllowsBundled => runtime.Utilities != UtilityPreference.System;

    private bool PrefersBundled => runtime.Utilities == UtilityPreference.Bundled
        || (runtime.Utilities == UtilityPreference.Auto && files.Platform.PrefersBundledUtilities);

    /// <summary>The programs that may run without a file. <see cref="Find"/> says whether one does.</summary>
    public IEnumerable<string> InProcessNames => [.. runtime.Policy?.Names ?? [], .. BundledUtilities.Names, "bash", "sh"];

    /// <summary>Finds a name that has no slash. The file need not be executable: running it then says so.</summary>
    /// <param name="knownPath">Where the name was found before, which saves the search.</param>
    public ProgramTarget? Find(string name, string? knownPath = null)
    {
        if (runtime.Policy?.FindCommand(name) is { } served)
        {
            return served;
        }

        ProgramTarget? preferred = PrefersBundled ? FindBundled(name) : null;
        string? stub = preferred is not null && runtime.Utilities == UtilityPreference.Auto ? SearchScriptsOwnFolders(name) : null;
        if (preferred is not null && stub is null && preferred.Utility is not { YieldsToPath: true })
        {
            return preferred;
        }

        if ((stub ?? knownPath ?? Search(name)) is { } path)
        {
            bool isRefused = runtime.Policy?.Allows(path) == false && !Inspect(path).IsInProcess;
            return isRefused && FindBundled(name) is { } standIn ? standIn with { Path = StandInFolder + name } : new ProgramTarget(path);
        }

        if (ignored is not null && Array.Exists(ignored, glob => glob.IsMatch($"/usr/bin/{name}")))
        {
            return null;
        }

        return preferred ?? ((AllowsBundled || runtime.Policy?.Allows(name) == false) && SearchesStandardPlaces() ? FindBundled(name) : null);
    }

    /// <summary>For a path, or what <see cref="Find"/> found: a missing <c>/bin/sh</c> is ours, and so may a script be.</summary>
    public ProgramTarget Inspect(string path)
    {
        string name = PathText.LastName(path);
        bool isStandardPlace = path[..^name.Length] is "/bin/" or "/usr/bin/" or "/usr/local/bin/";
        if ((runtime.Policy?.FindMock(name) ?? FindConfined(name, isStandardPlace)) is { } ours)
        {
            return ours;
        }

        if (path == StandInFolder + name && runtime.Policy?.Allows(path) == false && FindBundled(name) is { } standIn)
        {
            return standIn;
        }

        if (files.Platform.Processes.FindExecutable(files.Resolve(path)) is not { } file)
        {
            bool standsIn = AllowsBundled && isStandardPlace && files.Stat(path, followLink: false, out _) != Errno.None;
            return (standsIn ? FindBundled(name) : null) ?? new ProgramTarget(path);
        }

        if (name == "bash" && InstalledBash.IsOlderThan4(files, file))
        {
            return new ProgramTarget(path, ShellWords: [name]);
        }

        if (InterpreterLine.Read(files, runtime.Scripts, file) is { } line)
        {
            return RunsInProcess(line)
                ? new ProgramTarget(path, ShellWords: line.ShellWords(path))
                : new ProgramTarget(path) { Line = line };
        }

        // The system would hand such a script back, but only after the host had refused it.
        return runtime.Policy?.Allows(path) == false && InterpreterLine.IsMissingFromText(files, runtime.Scripts, file)
            ? new ProgramTarget(path, ShellWords: ["bash", path])
            : new ProgramTarget(path);
    }

    /// <summary>For a program that was not found: whether a test passes should not depend on what its machine has installed.</summary>
    public void RefuseUnlessAllowed(string name, CommandSite? caller, LogicalProcess process)
    {
        if (name.Length > 0 && runtime.Policy?.Allows(name) == false)
        {
            runtime.Policy.Refuse(name, caller, process);
        }
    }

    /// <summary>Every executable file of that name on <c>PATH</c>, in order.</summary>
    public List<string> SearchAll(string name)
    {
        List<string> found = [];
        foreach (string candidate in Programs(name))
        {
            if (IsExecutable(candidate))
            {
                found.Add(candidate);
            }
        }

        return found;
    }

    public bool IsExecutable(string path) => files.Platform.Processes.FindExecutable(files.Resolve(path)) is not null;

    public string[] Candidates(string name)
    {
        IFileSystem disk = files.Platform.Files;
        return Array.ConvertAll(Folders(searchPath), folder => Candidate(disk, folder, name));
    }

    private static string Candidate(IFileSystem disk, string folder, string name) => disk.ToLogicalPath(folder) switch
    {
        "" => $"./{name}",
        [.., '/'] and var ended => ended + name,
        var other => $"{other}/{name}",
    };

    private static ProgramTarget? FindBundled(string name) => name switch
    {
        "bash" or "sh" => new ProgramTarget($"/usr/bin/{name}", ShellWords: [name]),
        "echo" or "printf" or "test" or "[" or "true" or "false" or "pwd" or "kill" =>
            new ProgramTarget($"/usr/bin/{name}", ShellWords: ["bash", "-p", "-c", "\"$0\" \"$@\"", name]),
        _ => BundledUtilities.Find(name) is { } utility ? new ProgramTarget($"/usr/bin/{name}", utility) : null,
    };

    private ProgramTarget? FindConfined(string name, bool isStandardPlace)
    {
        bool isConfined = name switch
        {
            "bash" or "sh" => Confinement != Confinement.None,
            "env" or "timeout" or "xargs" or "find" or "nohup" or "nice" or "flock" or "stdbuf" or "time" =>
                isStandardPlace && Confinement == Confinement.ShellsAndWrappers,
            _ => false,
        };
        return isConfined ? FindBundled(name) : null;
    }

    private string[] Folders(string? list) => files.Platform.EnvironmentForm.SplitSearchPath(list ?? "");

    private string[] Programs(string name) => ignored is { } patterns
        ? Array.FindAll(Candidates(name), path => !Array.Exists(patterns, glob => glob.IsMatch(path)))
        : Candidates(name);

    private string? Search(string name)
    {
        string[] candidates = name.Length == 0 ? [] : Programs(name);
        foreach (string candidate in candidates)
        {
            if (IsExecutable(candidate))
            {
                return candidate;
            }
        }

        foreach (string candidate in candidates)
        {
            if (files.Stat(candidate, followLink: true, out FileStatus status) == Errno.None && status.Kind != FileKind.Directory)
            {
                return candidate;
            }
        }

        return null;
    }

    /// <summary>
    /// Where the utilities are the system's, they lie where the host's folders begin, and what a script puts before those wins.
    /// The working directory does not, so that a stray file in it cannot take the place of <c>rm</c>.
    /// </summary>
    private string? SearchScriptsOwnFolders(string name)
    {
        if (searchPath is null or "" || searchPath == runtime.HostPath)
        {
            return null;
        }

        IFileSystem disk = files.Platform.Files;
        HashSet<string> standard = new(
            Folders($"{StandardPath}:{runtime.HostPath}").Select(disk.ToShellPath), StringComparer.OrdinalIgnoreCase);
        foreach (string folder in Folders(searchPath).TakeWhile(folder => !standard.Contains(disk.ToShellPath(folder))))
        {
            string candidate = Candidate(disk, folder, name);
            if (IsExecutable(candidate) && folder.Length > 0 && !files.IsWorkingDirectory(folder))
            {
                return candidate;
            }
        }

        return null;
    }

    /// <summary>
    /// The utilities stand in for what the host's <c>PATH</c> lacks. A script that looks only elsewhere, as in
    /// <c>PATH=$dir command -v sed</c>, gets bash's answer.
    /// </summary>
    private bool SearchesStandardPlaces()
    {
        string[] standard = Folders($"{runtime.HostPath}:{StandardPath}");
        return Array.Exists(Folders(searchPath), folder => Array.IndexOf(standard, folder) >= 0);
    }

    private bool RunsInProcess(InterpreterLine line)
    {
        if (line.NeedsTolerance || Confinement != Confinement.None || (AllowsBundled && PrefersBundled))
        {
            return true;
        }

        string? installed = line.SearchesPath
            ? Search(line.Shell)
            : files.Platform.Processes.FindExecutable(files.Resolve(line.Interpreter));
        return installed is null ? AllowsBundled : line.Shell == "bash" && InstalledBash.IsOlderThan4(files, installed);
    }
}
