using BashSemantics.Engine.Execution;
using BashSemantics.Engine.Hosting.Calls;

namespace BashSemantics.Engine.Hosting.Watches;

/// <summary>How a paused script goes on.</summary>
internal enum Resumption { Continue, StepInto, StepOver, StepOut, Quit }

/// <summary>A shell that stands still until the host has answered.</summary>
/// <param name="hits">The breakpoints that have stopped it; none after a step.</param>
/// <param name="endsStep">Whether the host has asked to stop here by stepping.</param>
internal sealed class Pause(Shell shell, ScriptPlace place, List<PausePoint> hits, bool endsStep) : Message
{
    private readonly int thread = Environment.CurrentManagedThreadId;
    private readonly TaskCompletionSource<Resumption?> answer = new();
    private Session? session, view;

    public ScriptPlace Place => place;

    public IReadOnlyList<PausePoint> Hits => hits;

    public bool EndsStep => endsStep;

    /// <summary>The lines of the file that the script is in; none for script text.</summary>
    public string[] ReadSource()
    {
        try
        {
            return place.File is { } file ? ScriptOutline.Read(file).Lines : [];
        }
        catch (HostException)
        {
            return [];
        }
    }

    /// <summary>The paused shell with its locals, as a session that is good until the host has answered.</summary>
    public Session AsSession(ISessionHost host) => view = session!.ViewOf(shell, host);

    /// <summary>On the script's thread. Null if the host has no wish as to stepping, or was not there.</summary>
    public Resumption? Wait(CallLine line) => line.TryPost(this) ? answer.Task.Result : null;

    public override void Deliver(Call call, ICallHost host)
    {
        Resumption? resumption = null;
        try
        {
            session = call.Session;
            call.WhilePaused(thread, () => resumption = host.OnPause(this));
            if (resumption == Resumption.Quit)
            {
                call.Interrupt();
            }
        }
        catch
        {
            // The script must not run on past its breakpoint while the host unwinds.
            call.Interrupt();
            throw;
        }
        finally
        {
            view?.CloseView();
            answer.SetResult(resumption);
        }
    }

    public override void Refuse() => answer.TrySetResult(null);
}
