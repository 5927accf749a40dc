using System.Reflection;
using BashSemantics.Sessions;

namespace BashSemantics.Import;

/// <summary>Decides which functions of one call become commands, and collects what the user should know about their names.</summary>
internal sealed class CommandNames(bool noClobber = false)
{
    private const string Advice = "Call it with Invoke-BashFunction.";
    private static readonly string[] Scopes = ["global:", "local:", "private:", "script:"];
    private readonly HashSet<string> asked = [], taken = new(StringComparer.OrdinalIgnoreCase);

    public List<string> Warnings { get; } = [];

    /// <summary>A name is admitted at most once.</summary>
    public bool Admit(string name)
    {
        if (!asked.Add(name))
        {
            return false;
        }

        if (Array.Exists(Scopes, scope => name.StartsWith(scope, StringComparison.OrdinalIgnoreCase)))
        {
            Warnings.Add($"PowerShell would take the start of '{name}' for a scope. {Advice}");
            return false;
        }

        if (!taken.Add(name))
        {
            Warnings.Add($"PowerShell cannot tell '{name}' from another function whose name differs only in case. {Advice}");
            return false;
        }

        string? clash = FindRival(name) switch
        {
            AliasInfo alias => $"is hidden by the alias '{alias.Name}'",
            { } rival => $"hides the {rival.CommandType.ToString().ToLowerInvariant()} '{rival.Name}'",
            null => FindProgram(name) is { } path ? $"hides the program '{path}'" : null,
        };
        if (clash is not null && !noClobber)
        {
            Warnings.Add($"The bash function '{name}' {clash}. Import-BashScript can rename it with -Prefix, or skip it with -NoClobber.");
        }

        return clash is null || !noClobber;
    }

    /// <summary>PowerShell's own search lists every folder of the path for each name, which takes seconds for a large library.</summary>
    public static string? FindProgram(string name)
    {
        const UnixFileMode Executable = UnixFileMode.UserExecute | UnixFileMode.GroupExecute | UnixFileMode.OtherExecute;
        string[] extensions = OperatingSystem.IsWindows() ? ListIn("PATHEXT") : [""];
        foreach (string folder in ListIn("PATH"))
        {
            foreach (string extension in extensions)
            {
                var file = new FileInfo(Path.Join(folder, name + extension));
                if (file.Exists && (OperatingSystem.IsWindows() || (file.UnixFileMode & Executable) != 0))
                {
                    return file.FullName;
                }
            }
        }

        return null;
    }

    public static string[] ListIn(string variable) =>
        Environment.GetEnvironmentVariable(variable)?.Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries) ?? [];

    /// <summary>The command that a function of that name would hide, or be hidden by.</summary>
    private static CommandInfo? FindRival(string name)
    {
        const CommandTypes Kinds = CommandTypes.Alias | CommandTypes.Function | CommandTypes.Filter | CommandTypes.Cmdlet;
        CommandInvocationIntrinsics commands = ModuleState.Current.Global.InvokeCommand;
        foreach (CommandInfo command in commands.GetCommands(name, Kinds, nameIsPattern: false))
        {
            return command;
        }

        // Only this finds the commands of modules that have yet to load, and it is slow.
        return StartsWithVerb(name) ? commands.GetCommand(name, Kinds) : null;
    }

    private static bool StartsWithVerb(string name) => name.IndexOf('-', StringComparison.Ordinal) is > 0 and int dash && Array.Exists(
        [
            typeof(VerbsCommon), typeof(VerbsCommunications), typeof(VerbsData), typeof(VerbsDiagnostic), typeof(VerbsLifecycle),
            typeof(VerbsSecurity),
        ],
        verbs => verbs.GetField(name[..dash], BindingFlags.Public | BindingFlags.Static | BindingFlags.IgnoreCase) is not null);
}
