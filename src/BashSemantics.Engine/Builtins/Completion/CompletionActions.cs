using BashSemantics.Engine.Execution;
using BashSemantics.Engine.Expansion;
using BashSemantics.Engine.Platform;
using BashSemantics.Engine.State;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Builtins;

/// <summary>The kinds of name that <c>compgen -A</c> lists.</summary>
internal static class CompletionActions
{
    /// <summary>In the order in which their results come.</summary>
    public static string[] Names { get; } =
        ("alias arrayvar binding builtin disabled enabled export function helptopic hostname job keyword running setopt shopt signal "
        + "stopped variable command file user group service directory").Split(' ');

    public static IEnumerable<string> Generate(Shell shell, string action, string word) => action switch
    {
        "file" => Files(shell, word, _ => true),
        "directory" => Files(shell, word, shell.Files.IsDirectory),
        "command" => Commands(shell, word),
        _ => All(shell, action).Where(name => name.StartsWith(word, StringComparison.Ordinal)),
    };

    private static IEnumerable<string> All(Shell shell, string action) => action switch
    {
        "alias" => Alias.SortedNames(shell),
        "arrayvar" => Variables(shell, variable => variable.Has(VariableFlags.Array)),
        "builtin" => shell.Runtime.Builtins.Names,
        "disabled" => shell.Runtime.Builtins.Names.Intersect(shell.DisabledBuiltins),
        "enabled" => shell.Runtime.Builtins.Names.Except(shell.DisabledBuiltins),
        "export" => Variables(shell, variable => variable.Has(VariableFlags.Exported)),
        "function" => shell.Functions.Sorted().Select(function => function.Name.Text),
        "group" => Database(shell, "/etc/group").Select(fields => fields[0]),
        "helptopic" => HelpTopic.All.Select(topic => topic.Name),
        "hostname" => Database(shell, shell.Value("HOSTFILE") ?? "/etc/hosts")
            .SelectMany(fields => fields.Skip(char.IsAsciiDigit(fields[0][0]) ? 1 : 0)),
        "job" => Jobs(shell, _ => true),
        "keyword" => Meaning.Keywords,
        "running" => Jobs(shell, job => !job.IsDone && !job.IsStopped),
        "service" => Database(shell, "/etc/services").Select(fields => fields[0]),
        "setopt" => OptionNames.Set,
        "shopt" => OptionNames.Shopts,
        "signal" => Enumerable.Range(0, TrapTable.Count).Select(Trap.NameOf)
            .Select(name => Integers.IsDigits(name) ? $"SIGJUNK({name})" : name),
        "stopped" => Jobs(shell, job => job.IsStopped),
        "user" => Database(shell, "/etc/passwd").Select(fields => fields[0]),
        "variable" => Variables(shell, _ => true),

        // With no line editor there are no key bindings.
        _ => [],
    };

    private static IEnumerable<string> Variables(Shell shell, Func<Variable, bool> wanted) =>
        shell.Variables.Sorted().Where(variable => wanted(variable) && shell.Current(variable)!.IsSet)
            .Select(variable => variable.Name.Text);

    private static IEnumerable<string> Jobs(Shell shell, Func<Job, bool> wanted) =>
        shell.Jobs.Visible.Reverse().Where(wanted).Select(job => job.Text.Split(' ', '\t', '\n')[0]);

    /// <summary>The fields of each line of a system file. A file that cannot be read has none.</summary>
    private static IEnumerable<string[]> Database(Shell shell, string path)
    {
        ScriptReader.ReadBytes(shell, path, out ArraySegment<byte> content);
        char[] separators = path is "/etc/passwd" or "/etc/group" ? [':'] : [' ', '\t', '\r'];
        return ByteString.FromBytes(content).Split('\n')
            .Select(line => line.Split('#')[0].Split(separators, StringSplitOptions.RemoveEmptyEntries))
            .Where(fields => fields.Length > 0);
    }

    private static IEnumerable<string> Commands(Shell shell, string word)
    {
        ProgramLocator locator = ProgramRunner.Locator(shell);
        if (ProgramRunner.IsPath(shell.Platform, word))
        {
            return Files(shell, word, path => locator.IsExecutable(path) || shell.Files.IsDirectory(path));
        }

        string[] ownKinds = ["alias", "keyword", "function", "enabled"];
        string[] onPath = [.. locator.Candidates("")
            .SelectMany(folder => Entries(shell, folder, word).Where(name => locator.IsExecutable(folder + name)))];
        IEnumerable<string> inProcess = locator.InProcessNames
            .Where(name => name.StartsWith(word, StringComparison.Ordinal) && locator.Find(name) is { IsInProcess: true });
        return [.. ownKinds.SelectMany(action => Generate(shell, action, word)), .. onPath, .. inProcess.Except(onPath)];
    }

    /// <summary>The paths that start with the word, with their folder spelled as it was typed.</summary>
    private static IEnumerable<string> Files(Shell shell, string word, Func<string, bool> wanted)
    {
        string typed = word[..(word.LastIndexOf('/') + 1)];
        string folder = TildePlan.ExpandStart(shell, typed);
        return Entries(shell, folder, word[typed.Length..]).Where(name => wanted(folder + name)).Select(name => typed + name);
    }

    private static IEnumerable<string> Entries(Shell shell, string folder, string start)
    {
        string path = shell.Files.Resolve(folder.Length == 0 ? "." : folder);
        if (shell.Platform.Files.List(path, out List<DirectoryEntry> entries) != Errno.None)
        {
            return [];
        }

        string[] names = [.. start.Length == 0 ? [] : (string[])[".", ".."], .. entries.Select(entry => entry.Name)];
        return names.Where(name => name.StartsWith(start, StringComparison.Ordinal));
    }
}
