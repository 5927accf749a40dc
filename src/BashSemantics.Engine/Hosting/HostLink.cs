using BashSemantics.Engine.Execution;
using BashSemantics.Engine.Hosting.Commands;

namespace BashSemantics.Engine.Hosting;

/// <summary>Keeps a session's directory and exported variables in step with the host's location and the process's environment.</summary>
internal sealed class HostLink(HostEnvironment environment, string location)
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
        string known = session.Phase == SessionPhase.Idle ? shell.WorkingDirectory : lastLocation;
        if (session.Host.Location is { } location && location != known)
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

        if (session.Host.Location is { } location && location != session.WorkingDirectory)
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
        foreach ((string name, string? value) in HostEnvironment.Exports(session.VisibleShell, changes))
        {
            Environment.SetEnvironmentVariable(name, value);
            environment.Acknowledge(name);
        }

        if (changes.Directory is { } directory && Directory.Exists(HostPath.ToHost(directory)))
        {
            session.Host.MoveTo(directory);
            lastLocation = session.Host.Location ?? lastLocation;
        }
    }
}
