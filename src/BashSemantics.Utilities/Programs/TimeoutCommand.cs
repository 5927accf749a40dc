using BashSemantics.Engine.State;

namespace BashSemantics.Utilities.Programs;

/// <summary><c>timeout</c>: signals a command that runs too long.</summary>
internal sealed class TimeoutCommand() : Utility("+s|signal= k|kill-after= preserve-status foreground v|verbose", Launch.OwnFailure)
{
    private const int TimedOut = 124;

    private Action<int>? signalGroup;

    protected override void Run()
    {
        RequireOperands(2);
        string signalName = Options.Value("s") ?? "TERM";
        int signal = Signals.Parse(signalName) is >= 0 and int known
            ? known
            : throw UtilityException.Usage($"{Quote(signalName)}: invalid signal");
        double limit = Duration(Operands[0]);
        double grace = Duration(Options.Value("k") ?? "0");
        signalGroup = Options.Has("foreground") ? null : Call.Programs.LeadGroup();
        IChildProcess child = Launch.Start(this, Operands[1..], $"failed to run command {Quote(Operands[1])}");
        bool late = SignalIfLate(child, limit, signal);
        if (late)
        {
            SignalIfLate(child, grace, Signals.Kill);
        }

        ExitState exit = child.Wait(Cancellation);
        Status = late && !Options.Has("preserve-status") && exit.Signal != Signals.Kill ? TimedOut : exit.Status;
    }

    private double Duration(string text)
    {
        if (!Numbers.TryParseDuration(text, out double seconds))
        {
            throw UtilityException.Usage($"invalid time interval {Quote(text)}");
        }

        return seconds;
    }

    /// <summary>A limit of 0 is none.</summary>
    private bool SignalIfLate(IChildProcess child, double seconds, int signal)
    {
        const double LongestTimer = uint.MaxValue - 1;
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(Cancellation);
        deadline.CancelAfter(seconds == 0 || seconds * 1000 > LongestTimer ? Timeout.InfiniteTimeSpan : TimeSpan.FromSeconds(seconds));
        try
        {
            child.Wait(deadline.Token);
            return false;
        }
        catch (OperationCanceledException) when (!Cancellation.IsCancellationRequested)
        {
            if (Options.Has("v"))
            {
                Warn($"sending signal {Signals.Name(signal)} to command {Quote(Operands[1])}");
            }

            Send(child, signal);

            // A command that has been stopped has to run in order to end.
            if (signalGroup is not null && signal != Signals.Kill && signal != Signals.Continue)
            {
                Send(child, Signals.Continue);
            }

            return true;
        }
    }

    private void Send(IChildProcess child, int signal)
    {
        // A real program may have left the group.
        if (signalGroup is null || child is not LogicalProcess)
        {
            child.Signal(signal);
        }

        signalGroup?.Invoke(signal);
    }
}
