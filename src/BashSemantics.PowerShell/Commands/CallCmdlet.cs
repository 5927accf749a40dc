using BashSemantics.Calls;
using BashSemantics.Sessions;

namespace BashSemantics.Commands;

/// <summary>A cmdlet that runs bash code.</summary>
public abstract class CallCmdlet : BashCmdlet
{
    private protected CallCmdlet()
    {
    }

    private protected CallPump? Pump { get; private set; }

    protected sealed override void StopProcessing()
    {
        base.StopProcessing();
        Pump?.Interrupt();
    }

    private protected CallPump Start(BashSession? session, CallPlan plan)
    {
        Pump?.Dispose();
        Pump = new CallPump(session ?? ModuleState.Current.Default, plan, Cancellation);
        Cancellation.ThrowIfCancellationRequested();
        return Pump;
    }

    private protected sealed override void CleanUp() => Pump?.Dispose();
}
