using BashSemantics.Engine.Hosting;
using BashSemantics.Engine.Hosting.Values;
using BashSemantics.Engine.Text;
using BashSemantics.Import;
using BashSemantics.Sessions;
using BashSemantics.Values;

namespace BashSemantics;

/// <summary>A shell whose variables, functions and jobs last from call to call.</summary>
public sealed class BashSession : ISessionHost
{
    private List<string>? warnings;

    /// <param name="isListed">False for one of the module's own, which has no id.</param>
    internal BashSession(ModuleState owner, string? name, Func<ISessionHost, Session> create, bool isListed = true)
    {
        Owner = owner;
        Engine = create(this);
        Id = isListed ? owner.Add(this) : 0;
        Name = name ?? $"Session{Integers.ToText(Id)}";
    }

    public int Id { get; }

    public string Name { get; }

    public bool IsDefault { get; internal init; }

    /// <summary>Whether it shares its directory and exported variables with PowerShell.</summary>
    public bool Linked => Engine.Link is not null;

    public bool IsRemoved => Engine.Phase == SessionPhase.Closed;

    public string WorkingDirectory => HostPath.ToHost(Engine.WorkingDirectory);

    /// <summary>The options of <c>set -o</c> that are on.</summary>
    public string[] Options => Engine.Options;

    internal ModuleState Owner { get; }

    internal Session Engine { get; }

    internal LiveArrays Arrays { get; } = new();

    string ISessionHost.Name => ByteString.FromUnicode(Name);

    object ISessionHost.CurrentUser => ModuleState.CurrentUser;

    string? ISessionHost.Location => Owner.IsCurrent ? Owner.Location : null;

    public override string ToString() => Name;

    void ISessionHost.MoveTo(string location)
    {
        if (Owner.IsCurrent)
        {
            Owner.SetLocation(HostPath.ToHost(location));
        }
    }

    void ISessionHost.OnOpened(SessionAccess session) => Arrays.WriteBack(session);

    void ISessionHost.OnFunctionsChanged(IReadOnlyList<FunctionChange> changes)
    {
        if (Owner.IsCurrent)
        {
            var names = new CommandNames();
            Owner.Modules.Follow(this, changes, names);
            warnings = names.Warnings;
        }
    }

    internal SessionAccess Open(CancellationToken cancellation = default) => Engine.Open(cancellation);

    /// <summary>Tells the user of the clashes between the functions that a call has exported and PowerShell's commands.</summary>
    internal void WriteWarnings(Cmdlet cmdlet) => Interlocked.Exchange(ref warnings, null)?.ForEach(cmdlet.WriteWarning);
}
