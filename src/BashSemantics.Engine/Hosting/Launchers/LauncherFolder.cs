using BashSemantics.Engine.Execution;
using BashSemantics.Engine.Hosting.Commands;
using BashSemantics.Engine.State;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Hosting.Launchers;

/// <summary>
/// A session's private folder of launchers: one small file for each exported command, which real programs find at the front of their
/// <c>PATH</c>, and which hands its call back to this process. It is made on first need. Safe across threads.
/// </summary>
internal sealed class LauncherFolder
{
    /// <summary>Tells a launcher which of the script's commands started the program that has started it.</summary>
    private const string CallerVariable = "BASHSEM_CALLER";

    private const int RememberedCallers = 1024;

    private readonly HashSet<string> written = [];
    private LauncherCaller?[] callers = [];
    private LauncherHub? hub;
    private string path = "";
    private CommandTable? current;
    private int lastCaller;
    private bool isClosed;

    /// <summary>Follows the table, if the folder exists: a running program may look in it at any time.</summary>
    public void Update(CommandTable table)
    {
        lock (written)
        {
            if (hub is not null)
            {
                Prepare(table);
            }
        }
    }

    /// <summary>Null where no launcher can be made.</summary>
    public string? TryLocate(CommandTable table, string name)
    {
        lock (written)
        {
            try
            {
                return $"{Prepare(table)}/{name}";
            }
            catch (HostException)
            {
                return null;
            }
        }
    }

    /// <summary>The environment in which a program finds the launchers.</summary>
    /// <exception cref="HostException">They cannot be made, so the program must not start.</exception>
    public List<string> Expose(CommandTable table, LauncherCaller caller, IReadOnlyList<string> environment)
    {
        lock (written)
        {
            string folder = Prepare(table);
            lastCaller = (lastCaller + 1) % RememberedCallers;
            callers[lastCaller] = caller;
            List<string> exposed = [$"{CallerVariable}={Integers.ToText(lastCaller)}"];
            exposed.AddRange(environment.Where(entry => !IsReplaced(entry, table)));
            exposed.Add($"PATH={folder}:{ExportedEnvironment.Find(environment, "PATH") ?? ProgramLocator.StandardPath}");
            return exposed;
        }
    }

    /// <summary>For a launcher's call: who is behind it, and its environment without what <see cref="Expose"/> added.</summary>
    public (LauncherCaller? Caller, List<string> Environment) Identify(IReadOnlyList<string> environment)
    {
        lock (written)
        {
            bool isNamed = Integers.TryParseIndex(ExportedEnvironment.Find(environment, CallerVariable), out int named)
                && named < callers.Length;
            List<string> original = [.. environment.Where(entry => !entry.StartsWith($"{CallerVariable}=", StringComparison.Ordinal))];
            if (original.FindIndex(entry => entry.StartsWith("PATH=", StringComparison.Ordinal)) is >= 0 and int place)
            {
                original[place] = original[place].Replace($"{path}:", "", StringComparison.Ordinal);
            }

            return (isClosed ? null : callers[isNamed ? named : lastCaller], original);
        }
    }

    /// <summary>The first of these that has a launcher, in its own spelling: Windows finds a file in any case.</summary>
    public string? FindName(string[] candidates)
    {
        lock (written)
        {
            return candidates.SelectMany(wanted => written.Where(name => name.Equals(wanted, StringComparison.OrdinalIgnoreCase)))
                .FirstOrDefault();
        }
    }

    public void Close()
    {
        lock (written)
        {
            isClosed = true;
            hub?.RemoveFolder(path);
            hub = null;
        }
    }

    /// <summary>A real bash would take an exported function before the launcher of its mock.</summary>
    private static bool IsReplaced(string entry, CommandTable table) => entry.Split('=', 2) is [string name, string value]
        && (name is "PATH" or CallerVariable || (ExportedEnvironment.FunctionName(name, value) is { } function && table.IsMocked(function)));

    private string Prepare(CommandTable table)
    {
        if (isClosed)
        {
            throw new HostException(HostError.SessionRemoved, "The bash session has been removed.");
        }

        if (hub is null)
        {
            (hub, path) = LauncherHub.AddFolder(this);
            callers = new LauncherCaller[RememberedCallers];
        }

        if (current != table)
        {
            foreach (string name in written.Except(table.ExportedNames).ToList())
            {
                hub.RemoveLauncher(path, name);
                written.Remove(name);
            }

            foreach (string name in table.ExportedNames.Except(written).ToList())
            {
                hub.AddLauncher(path, name);
                written.Add(name);
            }

            current = table;
        }

        return path;
    }
}
