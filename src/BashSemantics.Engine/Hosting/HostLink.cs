using BashSemantics.Engine.Execution;
using BashSemantics.Engine.Hosting.Commands;

namespace BashSemantics.Engine.Hosting;

internal enum LinkKind
{
    None,

    /// <summary>The session follows the host, and changes nothing of the host's.</summary>
    Follows,

    BothWays,
}

/// <summary>Keeps a session's directory and exported variables in step with the host's location and the process's environment.</summary>
internal sealed class HostLink(HostEnvironment environment, string location, LinkKind kind)
{
    private string lastLocation = location;

    /// <summary>Whether the value came from the host's environment since the session began.</summary>
    public bool HasGiven(string name, string? value) => environment.HasGiven(name, value);

    public void Pull(Session session)
    {
        // What the host has now is only borrowed from a script, and must not stay in the session.
        if (BorrowedEnvironment.IsInUse)
        {
            return;
        }

        Shell shell = session.VisibleShell;
        environment.Refresh(shell);

        // A call that is still running has yet to say where it has gone, so only a move of the host's own counts then.
        bool isIdle = session.Phase == SessionPhase.Idle;
        if (session.Host.Location is { } location && (isIdle ? !IsAt(shell, location) : location != lastLocation))
        {
            lastLocation = location;
            HostDirectory.TryEnter(shell, location);
        }
    }

    /// <summary>Gives one call the borrowed directory and environment, which <see cref="Pull"/> keeps from the session.</summary>
    public void Lend(Session session, ShellSettings settings)
    {
        if (!BorrowedEnvironment.IsInUse)
        {
            return;
        }

        if (session.Host.Location is { } location && !IsNamed(session.VisibleShell, location))
        {
            settings.Directory ??= location;
        }

        if (!settings.HasNewEnvironment)
        {
            settings.Bindings.InsertRange(0, environment.PendingBindings(session.VisibleShell));
        }
    }

    public void Push(Session session, ShellChanges changes)
    {
        if (kind != LinkKind.BothWays)
        {
            return;
        }

        foreach ((string name, string? value) in HostEnvironment.Exports(session.VisibleShell, changes))
        {
            Environment.SetEnvironmentVariable(name, value);
            environment.Acknowledge(name);
        }

        if ((FindMovedDirectory(session.VisibleShell) ?? changes.Directory) is { } directory && Directory.Exists(HostPath.ToHost(directory)))
        {
            session.Host.MoveTo(directory);
            lastLocation = session.Host.Location ?? lastLocation;
        }
    }

    /// <summary>The host knows its location by name, and so follows when another directory takes that name.</summary>
    private static bool IsAt(Shell shell, string location) =>
        IsNamed(shell, location) && shell.Files.IsWorkingDirectory(location);

    private static bool IsNamed(Shell shell, string location) =>
        shell.Platform.Files.ToShellPath(location) == shell.Platform.Files.ToShellPath(shell.WorkingDirectory);

    /// <summary>The new path of a directory that a script has renamed. Left at the old one, the host would pull the shell there.</summary>
    private static string? FindMovedDirectory(Shell shell) =>
        shell.Files.IsWorkingDirectory(shell.WorkingDirectory) ? null : shell.Files.FindDirectory();
}
