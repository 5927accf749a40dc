using BashSemantics.Engine.Execution;
using BashSemantics.Engine.Hosting;
using BashSemantics.Engine.Text;
using BashSemantics.Import;
using BashSemantics.Sessions;

namespace BashSemantics;

/// <summary>A shell whose variables, functions and jobs last from call to call.</summary>
public sealed class BashSession
{
    internal BashSession(ModuleState owner, Session engine, string? name, SessionLink? link)
    {
        (Owner, Engine, Link) = (owner, engine, link);
        Id = owner.Add(this);
        Name = name ?? $"Session{Integers.ToText(Id)}";
    }

    public int Id { get; }

    public string Name { get; }

    public bool IsDefault { get; internal init; }

    /// <summary>Whether it shares its directory and exported variables with PowerShell.</summary>
    public bool Linked => Link is not null;

    public bool IsRemoved => Engine.IsClosed;

    public string WorkingDirectory => HostPaths.ToHost(Engine.Idle.WorkingDirectory);

    internal ModuleState Owner { get; }

    internal Session Engine { get; }

    internal SessionLink? Link { get; }

    public override string ToString() => Name;

    /// <summary>Takes the session's gate, and brings a linked session up to date. Dispose the result to leave.</summary>
    internal Visit Enter(CancellationToken cancellation)
    {
        Engine.Gate.Enter(ModuleState.CurrentUser, cancellation);
        var visit = new Visit(Engine);
        try
        {
            if (IsRemoved)
            {
                throw new HostException(HostError.SessionRemoved, ByteString.FromUnicode($"The bash session '{Name}' has been removed."));
            }

            Link?.Pull(this);
            return visit;
        }
        catch
        {
            visit.Dispose();
            throw;
        }
    }

    internal void Edit(Action<Shell> edit, CancellationToken cancellation)
    {
        using Visit visit = Enter(cancellation);
        var before = new ShellSnapshot(visit.Shell);
        edit(visit.Shell);
        Publish(before.Changes());
    }

    /// <summary>Lets PowerShell's side follow what has changed in the session. Returns the warnings for the user, if any.</summary>
    internal List<string>? Publish(ShellChanges changes, bool definesCommands = true)
    {
        Link?.Push(this, changes);
        if (!Owner.IsCurrent || !definesCommands || changes.Functions.Count == 0)
        {
            return null;
        }

        var names = new CommandNames();
        Owner.Modules.Follow(this, changes, names);
        return names.Warnings;
    }

    internal readonly struct Visit(Session session) : IDisposable
    {
        public Shell Shell => session.Idle;

        public void Dispose() => session.Gate.Exit();
    }
}
