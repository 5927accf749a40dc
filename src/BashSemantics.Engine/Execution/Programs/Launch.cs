using BashSemantics.Engine.Platform;
using BashSemantics.Engine.State;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Execution;

/// <summary>All that a program inherits, whether it is a real process or runs in this one.</summary>
/// <param name="Process">The process that it runs as; for a real program, its parent.</param>
internal sealed record Launch(string[] Arguments, IReadOnlyList<string> Environment, FileContext Files, Runtime Runtime, LogicalProcess Process)
{
    /// <summary>What a child shell counts for against <see cref="ShellLimits.NestingDepth"/>: it costs far more than a call.</summary>
    private const int LevelsOfChildShell = 10;

    private static readonly Dictionary<Resource, ResourceLimit> NoLimits = [];

    public IReadOnlyDictionary<Resource, ResourceLimit>? ResourceLimits { get; init; }

    public int Nesting { get; init; }

    public Errno StartFile(string path, out IChildProcess? child)
    {
        IProcesses processes = Files.Platform.Processes;
        Process.Table.CheckRoom(Runtime.Limits);
        Errno error = processes.Start(
            new ProgramStart(processes.FindExecutable(Files.Resolve(path)) ?? Files.Resolve(path), Arguments, Environment, Files.Directory,
                Files.Descriptors.ToList(), Files.Umask, ResourceLimits ?? NoLimits, Process.Ignored),
            out child);
        if (child is not null)
        {
            Process.Table.Add(child, Process.Group);
        }

        return error;
    }

    /// <summary>Runs a utility or child shell on this thread, and closes <see cref="Files"/>.</summary>
    public ExitState RunInProcess(ProgramTarget target)
    {
        var launcher = new UtilityLauncher(this);
        try
        {
            Runtime.Limits.CheckNesting(Nesting);
            LimitException.ProbeStack();
            if (target.ShellWords is { } words)
            {
                string[] arguments = [words.Length == 1 ? Arguments[0] : words[0], .. words.AsSpan(1), .. Arguments.Skip(1)];
                return CommandLine.Run(this with { Arguments = arguments, Nesting = Nesting + LevelsOfChildShell - 1 });
            }

            int status = target.Utility!.Run(new UtilityCall(Arguments, Environment, Files, launcher, Process.Termination));
            return Process.FatalSignal == 0 ? new ExitState(status & 0xFF) : ExitState.Killed(Process.FatalSignal);
        }
        catch (OperationCanceledException) when (Process.FatalSignal != 0)
        {
            return ExitState.Killed(Process.FatalSignal);
        }
        catch (SystemCallException failure)
        {
            return failure.Error == Errno.BrokenPipe && (Process.Ignored & Signals.Bit(Signals.Pipe)) == 0 ? ExitState.Killed(Signals.Pipe) : new ExitState(Status.Failure);
        }
        finally
        {
            launcher.EndChildren();
            Files.Descriptors.CloseAll();
        }
    }
}

/// <summary>Starts the commands of <c>env</c>, <c>xargs</c> and their kin, by the same lookup as the shell's.</summary>
internal sealed class UtilityLauncher(Launch parent) : IProgramLauncher
{
    private readonly List<IChildProcess> children = [];

    public string? Locate(string name, IReadOnlyList<string> environment)
    {
        ProgramLocator locator = Locator(parent.Files, environment);
        return (ProgramRunner.IsPath(parent.Files.Platform, name) ? locator.Inspect(name) : locator.Find(name)) is { } target
            && (target.IsInProcess || locator.IsExecutable(target.Path)) ? target.Path : null;
    }

    public Errno Start(IReadOnlyList<string> arguments, IReadOnlyList<string> environment, FileContext files, out IChildProcess? child)
    {
        ProgramLocator locator = Locator(files, environment);
        child = null;
        if ((ProgramRunner.IsPath(files.Platform, arguments[0]) ? new ProgramTarget(arguments[0]) : locator.Find(arguments[0])) is not { } target)
        {
            return Errno.NoSuchFile;
        }

        target = target.IsInProcess ? target : locator.Inspect(target.Path);
        Launch launch = parent with { Arguments = [.. arguments], Environment = [.. environment], Files = files, Nesting = parent.Nesting + 1 };
        Errno error = target.IsInProcess ? Errno.None : launch.StartFile(target.Path, out child);
        if (error is Errno.None or Errno.ExecFormat)
        {
            child ??= StartThread(launch, error == Errno.None ? target : target with { ShellWords = ["sh", target.Path] });
            lock (children)
            {
                children.RemoveAll(earlier => earlier.Exit is not null);
                children.Add(child);
            }
        }

        return child is null ? error : Errno.None;
    }

    /// <summary>Passes on the signal that ended the utility, if one did.</summary>
    public void EndChildren()
    {
        lock (children)
        {
            foreach (IChildProcess child in children)
            {
                if (parent.Process.FatalSignal != 0)
                {
                    child.Signal(parent.Process.FatalSignal);
                }

                child.Abandon();
            }
        }
    }

    private static LogicalProcess StartThread(Launch launch, ProgramTarget target)
    {
        Launch own = launch with { Files = launch.Files.Copy(), Process = launch.Process.CreateChild() };
        ShellLifetime.Start(own.Process, own.Runtime.Limits, own.Files, () => (own.RunInProcess(target), default));
        return own.Process;
    }

    private ProgramLocator Locator(FileContext files, IReadOnlyList<string> environment) =>
        new(parent.Runtime, files, ExportedEnvironment.Find(environment, "PATH") ?? ProgramLocator.StandardPath);
}
