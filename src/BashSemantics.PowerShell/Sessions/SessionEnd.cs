using BashSemantics.Engine.Hosting;
using BashSemantics.Engine.Platform;
using BashSemantics.Engine.State;

namespace BashSemantics.Sessions;

internal static class SessionEnd
{
    private static readonly TimeSpan LongestUnattendedTrap = TimeSpan.FromSeconds(5);

    public static bool HasExitTrap(BashSession session) => session.Engine.Idle.Traps[TrapTable.Exit] is { Length: > 0 };

    /// <summary>The runspace has closed, so the EXIT trap runs with nobody to take its output or serve its commands.</summary>
    public static void WithRunspace(BashSession session)
    {
        Session engine = session.Engine;
        try
        {
            engine.Gate.Enter(new object(), new CancellationToken(canceled: true));
        }
        catch (OperationCanceledException)
        {
            // Another runspace is still using it.
            return;
        }

        if (HasExitTrap(session))
        {
            var request = new CallRequest(new ExitTrapBody(), CallPlace.Session, new ShellSettings()) { HasInput = true };
            var call = new ShellCall(engine, request);
            call.Input!.Close();
            call.Start();
            call.WaitUnattended(LongestUnattendedTrap);
            call.Abandon(Signals.Kill);
            call.Release();
        }

        engine.Close(sparesPrograms: true);
        engine.Gate.Exit();
    }
}
