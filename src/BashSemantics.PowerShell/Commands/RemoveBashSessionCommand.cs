using BashSemantics.Calls;
using BashSemantics.Engine.Hosting;
using BashSemantics.Engine.Hosting.Calls;
using BashSemantics.Sessions;

namespace BashSemantics.Commands;

[Cmdlet(VerbsCommon.Remove, "BashSession", SupportsShouldProcess = true, DefaultParameterSetName = nameof(Session))]
[OutputType(typeof(string))]
public sealed class RemoveBashSessionCommand : CallCmdlet
{
    [Parameter(Position = 0, ValueFromPipeline = true, ParameterSetName = nameof(Session))]
    [ValidateNotNull]
    [ToSession]
    [ArgumentCompleter(typeof(SessionCompleter))]
    public BashSession[]? Session { get; set; }

    [Parameter(Mandatory = true, ParameterSetName = nameof(Name))]
    [SupportsWildcards]
    [ArgumentCompleter(typeof(SessionCompleter))]
    public string[]? Name { get; set; }

    private protected override bool RefusalsTerminate => false;

    private protected override void Process()
    {
        ModuleState state = ModuleState.Current;
        foreach (BashSession session in Name is null
            ? Session ?? [state.Default]
            : [.. Select(state.Sessions, session => session.Name, Name, "session", WildcardOptions.IgnoreCase)])
        {
            if (!session.IsRemoved && ShouldProcess(session.Name))
            {
                Guard(() => Remove(session));
            }
        }
    }

    private void Remove(BashSession session)
    {
        using SessionAccess access = session.Open(Cancellation);
        if (session.Engine.Phase != SessionPhase.Idle)
        {
            throw new HostException(HostError.SessionBusy, "A bash session cannot be removed while a call is running in it.");
        }

        try
        {
            if (access.HasExitTrap)
            {
                var request = new CallRequest(new ExitTrapScript(), Isolation.None, new ShellSettings());
                Start(session, new CallOptions("trap", request, Surroundings) { ReportsStatus = false }).Finish(this);
            }
        }
        finally
        {
            Call?.Dispose();
            session.Engine.Close();
        }

        ModuleState.Current.Modules.RemoveAll(session);
        if (session.Engine.Commands.TakeFault() is { } fault)
        {
            ThrowTerminatingError(Errors.From(fault));
        }
    }
}
