using BashSemantics.Engine.Platform;
using BashSemantics.Engine.State;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Execution;

/// <summary>All that a program inherits, whether it is a real process or runs in this one.</summary>
/// <param name="Process">The process that it runs as; for a real program, its parent.</param>
internal sealed record Launch(
    string[] Arguments, IReadOnlyList<string> Environment, FileContext Files, Runtime Runtime, LogicalProcess Process)
{
    /// <summary>What a child shell counts for against <see cref="ShellLimits.NestingDepth"/>: it costs far more than a call.</summary>
    private const int LevelsOfChildShell = 10;

    public IReadOnlyDictionary<Resource, ResourceLimit>? ResourceLimits { get; init; }

    public int Nesting { get; init; }

    /// <summary>The command that asks for it.</summary>
    public CommandSite? Caller { get; init; }

    /// <summary>The functions of that command's shell, which waits meanwhile.</summary>
    public FunctionTable? CallerFunctions { get; init; }

    public Errno StartFile(string path, out IChildProcess? child)
    {
        IProcesses processes = Files.Platform.Processes;
        Process.Table.CheckRoom(Runtime.Limits);
        string file = processes.FindExecutable(Files.Resolve(path)) ?? Files.Resolve(path);
        var start = new ProgramStart(
            file, Arguments, Runtime.Policy?.PrepareStart(this, path) ?? Environment, Files.Anchor, Files.Descriptors.ToList(),
            Files.Umask, ResourceLimits ?? ProgramStart.NoLimits, Process.Ignored)
        {
            MaySetOffTrap = Runtime.OwnsProcess && Process.FindRoot().Caught != 0,
        };
        Process.Group.HasRunProgram = true;
        Errno error = Process.JobGroup is { } group
            ? group.StartProgram(processes, Process, start, out child)
            : processes.Start(start, out child);
        if (child is not null)
        {
            Process.Table.Add(child, Process.Group, Process.JobGroup);
            if (Process.AddedNiceness != 0)
            {
                Files.Platform.Tools.SetNiceness(child.Id, Files.Platform.Tools.Niceness + Process.AddedNiceness);
            }
        }

        return error;
    }

    /// <summary>Runs a utility or child shell on this thread, and closes <see cref="Files"/>.</summary>
    public ExitState RunInProcess(ProgramTarget target)
    {
        var launcher = new UtilityLauncher(this);
        Process.Command = Arguments;
        try
        {
            Runtime.Limits.CheckNesting(Nesting);
            LimitException.ProbeStack();
            if (target.ShellWords is { } words)
            {
                string[] arguments = [words.Length == 1 ? Arguments[0] : words[0], .. words.AsSpan(1), .. Arguments.Skip(1)];
                return CommandLine.Run(this with { Arguments = arguments, Nesting = Nesting + LevelsOfChildShell - 1 });
            }

            var call = new UtilityCall(Arguments, Environment, Files, launcher, Process.Termination) { Caller = Caller };
            var capture = Files.Descriptors[1] as OutputCapture;
            int captured = capture?.Length ?? 0;
            int status = target.Utility!.Run(call);
            capture?.EndText(captured);
            Process.Culprit = status == Status.Success ? null : launcher.Culprit;
            return Process.FatalSignal == 0 ? new ExitState(status & 0xFF) : ExitState.Killed(Process.FatalSignal);
        }
        catch (OperationCanceledException) when (Process.FatalSignal != 0)
        {
            return ExitState.Killed(Process.FatalSignal);
        }
        catch (SystemCallException failure)
        {
            bool getsSignal = failure.Error == Errno.BrokenPipe && (Process.Ignored & Signals.Bit(Signals.Pipe)) == 0;
            return getsSignal ? ExitState.Killed(Signals.Pipe) : new ExitState(Status.Failure);
        }
        finally
        {
            launcher.EndChildren();
            Files.Descriptors.CloseAll();
        }
    }
}
