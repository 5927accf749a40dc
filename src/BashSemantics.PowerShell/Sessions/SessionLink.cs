using BashSemantics.Engine.Execution;
using BashSemantics.Engine.Hosting;

namespace BashSemantics.Sessions;

/// <summary>Keeps a session's directory and exported variables in step with PowerShell's location and <c>$env:</c>.</summary>
internal sealed class SessionLink(HostEnvironment environment, string location)
{
    private string lastLocation = location;

    public void Pull(BashSession session)
    {
        Shell shell = session.Engine.Idle;
        environment.Refresh(shell);

        // A call that is still running has yet to say where it has gone, so only a move of PowerShell's own counts then.
        if (session.Owner.IsCurrent && session.Owner.Location is var location
            && location != (session.Engine.IsRunning ? lastLocation : shell.WorkingDirectory))
        {
            HostDirectory.TryEnter(shell, lastLocation = location);
        }
    }

    public void Push(BashSession session, ShellChanges changes)
    {
        foreach ((string name, string? value) in HostEnvironment.Exports(session.Engine.Idle, changes))
        {
            Environment.SetEnvironmentVariable(name, value);
            environment.Acknowledge(name);
        }

        if (changes.Directory is { } directory && session.Owner.IsCurrent && Directory.Exists(HostPaths.ToHost(directory)))
        {
            session.Owner.Global.Path.SetLocation(WildcardPattern.Escape(HostPaths.ToHost(directory)));
            lastLocation = session.Owner.Location;
        }
    }
}
