using BashSemantics.Engine.Platform;
using BashSemantics.Engine.State;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Execution;

/// <summary>Starts the commands of <c>env</c>, <c>xargs</c> and their kin, by the same lookup as the shell's.</summary>
internal sealed class UtilityLauncher(Launch parent) : IProgramLauncher
{
    private readonly List<IChildProcess> children = [];
    private Action<int>? signalGroup;

    /// <summary>Where the last child failed, if that was a shell in this process.</summary>
    public CommandSite? Culprit
    {
        get
        {
            lock (children)
            {
                return (children.LastOrDefault() as LogicalProcess)?.Culprit;
            }
        }
    }

    public int AddedNiceness
    {
        get => parent.Process.AddedNiceness;
        set => parent.Process.AddedNiceness = value;
    }

    public void SetIgnored(int signal, bool ignored) =>
        parent.Process.Ignored = ignored ? parent.Process.Ignored | Signals.Bit(signal) : parent.Process.Ignored & ~Signals.Bit(signal);

    /// <summary>A subshell whose id nobody has asked for is left out, and so is the utility that asks.</summary>
    public List<ProcessFacts> ListInProcess()
    {
        IMachine machine = parent.Files.Platform.Machine;
        List<LogicalProcess> ancestors = [];
        for (LogicalProcess? above = parent.Process.Parent; above is not null; above = above.Parent)
        {
            ancestors.Add(above);
        }

        Dictionary<int, ProcessFacts> found = [];
        foreach (LogicalProcess process in parent.Process.Table.Running(group: null).OfType<LogicalProcess>().Concat(ancestors)
            .SelectMany(process => process.WithForeground()))
        {
            if (process.IdOwner != parent.Process.IdOwner && !process.IsReplaced && (process.KnownId != 0 || process.Command is not null))
            {
                IReadOnlyList<string> command = process.Command ?? (process.Title == "bash" ? ["bash"] : ["bash", process.Title]);
                found[process.Id] = new ProcessFacts(process.Id, PathText.LastName(command[0]))
                {
                    ParentId = process.Parent?.Id ?? 0,
                    User = machine.EffectiveUserId,
                    Group = machine.EffectiveGroupId,
                    Arguments = command,
                };
            }
        }

        return [.. found.Values];
    }

    public string? Locate(string name, IReadOnlyList<string> environment)
    {
        ProgramLocator locator = Locator(parent.Files, environment);
        ProgramTarget? target = ProgramRunner.IsPath(parent.Files.Platform, name) ? locator.Inspect(name) : locator.Find(name);
        return target is not null && (target.IsInProcess || locator.IsExecutable(target.Path)) ? target.Path : null;
    }

    public Errno Start(IReadOnlyList<string> arguments, IReadOnlyList<string> environment, FileContext files, out IChildProcess? child)
    {
        ProgramLocator locator = Locator(files, environment);
        child = null;
        string name = arguments[0];
        ProgramTarget? target = ProgramRunner.IsPath(files.Platform, name) ? new ProgramTarget(name) : locator.Find(name);
        if (target is null)
        {
            locator.RefuseUnlessAllowed(name, parent.Caller, parent.Process);
            return Errno.NoSuchFile;
        }

        if (!target.IsInProcess)
        {
            target = locator.Inspect(target.Path);
        }

        Launch launch = parent with
        {
            Arguments = [.. arguments],
            Environment = [.. environment],
            Files = files,
            Nesting = parent.Nesting + 1,
        };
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

    public Action<int> LeadGroup()
    {
        // A job under `set -m` leads one already.
        LogicalProcess process = parent.Process;
        JobGroup group = process.JobGroup is { } own && own.Leader.IdOwner == process.IdOwner
            ? own
            : new JobGroup(process) { LeaderOnlyWaits = true };
        process.JobGroup = group;
        return signalGroup = signal => group.Signal(signal, spared: process);
    }

    /// <summary>Passes on the signal that ended the utility, if one did.</summary>
    public void EndChildren()
    {
        int signal = parent.Process.FatalSignal;
        if (signal != 0)
        {
            signalGroup?.Invoke(signal);
        }

        lock (children)
        {
            foreach (IChildProcess child in children)
            {
                if (signal != 0 && signalGroup is null)
                {
                    child.Signal(signal);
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
