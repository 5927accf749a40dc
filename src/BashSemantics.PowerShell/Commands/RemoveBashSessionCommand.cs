using BashSemantics.Calls;
using BashSemantics.Engine.Hosting;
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
        using BashSession.Visit visit = session.Enter(Cancellation);
        if (session.Engine.IsRunning)
        {
            throw new HostException(HostError.SessionBusy, "A bash session cannot be removed while a call is running in it.");
        }

        try
        {
            if (SessionEnd.HasExitTrap(session))
            {
                Start(session, new CallPlan("trap", new ExitTrapBody(), CallPlace.Session, new ShellSettings()) { ReportsStatus = false })
                    .Finish(this);
            }
        }
        finally
        {
            Pump?.Dispose();
            session.Engine.Close(sparesPrograms: false);
        }

        ModuleState.Current.Modules.RemoveAll(session);
    }
}
