using BashSemantics.Engine.Execution;
using BashSemantics.Engine.Hosting.Calls;
using BashSemantics.Engine.Hosting.Launchers;
using BashSemantics.Engine.State;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Hosting.Commands;

/// <summary>The session's commands, mocks and allowed programs, as one call and its jobs meet them.</summary>
internal sealed class ProgramPolicy(SessionCommands commands, CallLine line, UtilityPreference utilities, CallRequest request)
    : IProgramPolicy
{
    private static readonly string[] WindowsExtensions = [".exe", ".com", ".cmd", ".bat"];
    private readonly bool isWatched = request.Watches.Count > 0, namesPrograms = request.NamesPrograms;

    public IEnumerable<string> Names => commands.Table.Registered.Select(command => command.Name).Union(commands.Table.ExportedNames);

    /// <summary>A real child shell could reset <c>PATH</c>, or define a function, and so get past a mock.</summary>
    public Confinement Confinement
    {
        get
        {
            if (commands.AllowsProgram is not null)
            {
                return Confinement.ShellsAndWrappers;
            }

            if (commands.Table.Mocks.Count == 0 && !isWatched)
            {
                return Confinement.None;
            }

            return utilities == UtilityPreference.System ? Confinement.Shells : Confinement.ShellsAndWrappers;
        }
    }

    public ProgramTarget? FindCommand(string name)
    {
        if (FindMock(name) is { } mock)
        {
            return mock;
        }

        return commands.Table.FindRegistered(name) is { } command ? Target(name, new RegisteredRun(command, line)) : null;
    }

    public ProgramTarget? FindMock(string name)
    {
        CommandTable table = commands.Table;
        if (table.Mocks.Count > 0 && !table.IsMocked(name))
        {
            name = WithoutExtension(name);
        }

        return table.IsMocked(name) ? Target(name, new MockRun(name, commands, line)) : null;
    }

    public bool Allows(string program) => commands.AllowsProgram is not { } allows
        || allows(program) || allows(PathText.LastName(program)) || allows(WithoutExtension(PathText.LastName(program)));

    public void Refuse(string program, CommandSite? caller, LogicalProcess process) => line.FailAndEnd(
        new HostException(HostError.ProgramNotAllowed, $"The script tried to run '{program}' ({ScriptPlace.Of(caller)}).")
        {
            Cause = program,
        },
        process);

    public IReadOnlyList<string> PrepareStart(Launch launch, string path)
    {
        if (!Allows(path))
        {
            Refuse(path, launch.Caller, launch.Process);
        }

        if (namesPrograms)
        {
            line.Send(new ProgramMessage(path, launch.Arguments[1..]), launch.Process.Termination);
        }

        CommandTable table = commands.Table;
        if (table.ExportedNames.Count == 0)
        {
            return launch.Environment;
        }

        try
        {
            return commands.Launchers.Expose(table, new LauncherCaller(this, launch), launch.Environment);
        }
        catch (HostException failure)
        {
            line.FailAndEnd(failure, launch.Process);
            throw;
        }
    }

    private static string WithoutExtension(string name) =>
        OperatingSystem.IsWindows() && WindowsExtensions.Contains(Path.GetExtension(name), StringComparer.OrdinalIgnoreCase)
            ? name[..name.LastIndexOf('.')]
            : name;

    /// <summary>An exported command has a real file, so that <c>[ -x "$(command -v name)" ]</c> holds.</summary>
    private ProgramTarget Target(string name, IUtility run)
    {
        CommandTable table = commands.Table;
        string? file = table.ExportedNames.Contains(name) ? commands.Launchers.TryLocate(table, name) : null;
        return new ProgramTarget(file ?? name, run) { IsHosts = true };
    }
}
