using BashSemantics.Engine.Expansion;
using BashSemantics.Engine.Patterns;
using BashSemantics.Engine.Platform;
using BashSemantics.Engine.State;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Execution;

/// <summary>A command that is to run as a program.</summary>
internal sealed record ProgramRequest(ArraySegment<string> Words)
{
    /// <summary>As <c>exec</c>: the shell closes its descriptors, passes its signals on, and ends as the program does.</summary>
    public bool ReplacesShell { get; init; }

    /// <summary>For <c>command -p</c>.</summary>
    public string? SearchPath { get; init; }

    public string? ArgumentZero { get; init; }

    public bool ClearsEnvironment { get; init; }

    /// <summary>For <c>exec</c> in the main shell: the program gets the <c>SHLVL</c> that the shell got.</summary>
    public bool KeepsShellLevel { get; init; }
}

/// <summary>Finds a shell's command, runs it in the foreground, and words its failures as bash does.</summary>
internal static class ProgramRunner
{
    private const int BinarySampleBytes = 256;

    public static ProgramLocator Locator(Shell shell, string? searchPath = null) =>
        new(shell.Runtime, shell.Files, searchPath ?? SearchPath(shell), IgnoredPrograms(shell));

    /// <summary>Looks in the table of <c>hash</c> first, and records what it finds there if <paramref name="hits"/> is given.</summary>
    public static ProgramTarget? Find(Shell shell, string name, string? searchPath = null, int? hits = null)
    {
        ProgramLocator locator = Locator(shell, searchPath);
        if (IsPath(shell.Platform, name))
        {
            return new ProgramTarget(name);
        }

        Variable? path = shell.Variables[Names.Path];
        bool hashes = shell.Is(SetOptions.HashAll) && path?.Has(VariableFlags.Temporary) != true;
        HashedCommands table = shell.HashedCommands ?? HashedCommands.Empty;
        string? known = hashes && searchPath is null ? table.Paths[name] : null;
        bool isStale = known is not null && MayHaveMoved(shell, known) && !locator.IsExecutable(known);
        ProgramTarget? target = locator.Find(name, isStale ? null : known);
        if (hashes && path?.Text?.Length > 0 && hits is int added && target is not null && !target.IsHosts)
        {
            bool staysUnlisted = target.IsInProcess && known is null && added > 0;
            shell.HashedCommands = staysUnlisted ? table : table.With(name, target.Path, table.Hits(name) + added);
        }

        return target;
    }

    public static bool IsPath(IPlatform platform, string name) =>
        PathText.LastSeparator(name) >= 0 || platform.Files.RootLength(name) > 0;

    public static int Run(Shell shell, ProgramRequest request)
    {
        string name = request.Words[0];
        shell.Blame = default;
        if (shell.Is(SetOptions.Restricted) && IsPath(shell.Platform, name))
        {
            shell.Report($"{name}: restricted: cannot specify `/' in command names");
            return Status.Failure;
        }

        if (Find(shell, name, request.SearchPath, hits: request.ReplacesShell ? null : 1) is not { } target)
        {
            return NotFound(shell, request.Words, request.SearchPath);
        }

        if (!target.IsInProcess)
        {
            target = ParentReaders.Adopt(shell, Locator(shell, request.SearchPath).Inspect(target.Path), request.Words);
        }

        string[] arguments = [request.ArgumentZero ?? name, .. request.Words[1..]];
        var launch = new Launch(arguments, EnvironmentFor(shell, request, target), shell.Files, shell.Runtime, shell.Process)
        {
            ResourceLimits = shell.ResourceLimits,
            Nesting = shell.Nesting + 1,
            Caller = shell.Site,
            CallerFunctions = shell.Functions,
        };
        IChildProcess? child = null;
        if (!target.IsInProcess && launch.StartFile(target.Path, out child) is not Errno.None and Errno error)
        {
            if (error != Errno.ExecFormat || IsBinaryFile(shell, target.Path))
            {
                return ReportFailure(shell, target.Path, error);
            }

            // A file with no #! line is a script for this shell.
            target = target with { ShellWords = ["bash", target.Path] };
        }

        ExitState exit = child is null ? RunHere(shell, launch, target, request.ReplacesShell) : Await(shell, child, request.ReplacesShell);
        if (request.ReplacesShell)
        {
            shell.ReplacedBy = exit;
            return shell.Jump(Flow.Exit, exit.Status);
        }

        shell.Process.AfterChild();
        return exit.Status;
    }

    /// <summary>Says what ended a foreground command, if it was a signal that the user would not expect.</summary>
    public static void ReportDeath(Shell shell, IChildProcess process, ExitState exit)
    {
        if (exit.Signal is 0 or Signals.Interrupt or Signals.Pipe || shell.Process.FatalSignal != 0 || shell.Process.Group.IsKilled)
        {
            return;
        }

        if (exit.Signal == Signals.Terminate || shell.Traps[exit.Signal] is not null)
        {
            shell.Output.Write(2, $"{Signals.Description(exit.Signal)}\n");
        }
        else
        {
            shell.Report($"{process.Id,5} {Signals.Description(exit.Signal),-24}{shell.CommandText}");
        }
    }

    /// <summary>An entry that was found through <c>.</c> on <c>PATH</c> is always checked.</summary>
    private static bool MayHaveMoved(Shell shell, string hashed) =>
        shell.Is(Shopt.CheckHash) || shell.Is(SetOptions.Posix) || hashed == $"./{PathText.LastName(hashed)}";

    private static List<string> EnvironmentFor(Shell shell, ProgramRequest request, ProgramTarget target)
    {
        if (request.ClearsEnvironment)
        {
            return [];
        }

        List<string> environment = ExportedEnvironment.Of(shell);
        environment.RemoveAll(entry => entry.StartsWith("_=", StringComparison.Ordinal));
        environment.Add($"_={target.Path}");
        if (request.KeepsShellLevel && environment.RemoveAll(entry => entry.StartsWith("SHLVL=", StringComparison.Ordinal)) > 0)
        {
            environment.Add($"SHLVL={(Integers.TryParse(shell.Value("SHLVL"), out long level) ? Math.Max(0, level - 1) : 0)}");
        }

        return environment;
    }

    /// <summary>Outside POSIX mode a tilde that starts an entry expands.</summary>
    private static string? SearchPath(Shell shell)
    {
        string? list = shell.Variables[Names.Path]?.Text;
        if (list is null || !list.Contains('~', StringComparison.Ordinal) || shell.Is(SetOptions.Posix))
        {
            return list;
        }

        return string.Join(':', Array.ConvertAll(list.Split(':'), folder => TildePlan.ExpandStart(shell, folder)));
    }

    private static Glob[]? IgnoredPrograms(Shell shell) => shell.Value("EXECIGNORE") is { Length: > 0 } patterns
        ? Array.ConvertAll(patterns.Split(':'), pattern => shell.Plans.Glob(pattern, shell.PatternOptions | GlobOptions.IgnoreCase))
        : null;

    private static ExitState RunHere(Shell shell, Launch launch, ProgramTarget target, bool replacesShell)
    {
        LogicalProcess child = replacesShell ? shell.Process.CreateSuccessor() : shell.Process.CreateChild();
        launch = launch with { Files = shell.Files.Copy(), Process = child };
        shell.Process.SetForeground(child);
        try
        {
            if (replacesShell)
            {
                HandOver(shell, child);
            }

            ExitState exit = launch.RunInProcess(target);
            shell.Blame.Adopt(shell, child.Culprit);
            ReportDeath(shell, child, replacesShell ? default : exit);
            return exit;
        }
        finally
        {
            shell.Process.SetForeground(null);
            shell.Process.Become(null);
        }
    }

    private static ExitState Await(Shell shell, IChildProcess child, bool replacesShell)
    {
        try
        {
            if (replacesShell)
            {
                HandOver(shell, child);
            }

            // A program that has taken the shell's place answers its signals, so then only its own end counts.
            ExitState exit = child.Wait(replacesShell ? CancellationToken.None : shell.Process.Termination);
            if (shell.MainProcess.Caught != 0 || exit.Status == ExitState.Killed(Signals.Interrupt).Status)
            {
                shell.Runtime.CatchUpOnSignals?.Invoke(exit);
            }

            shell.Process.Table.Remove(child);
            shell.AddChildTimes(child.Times);
            ReportDeath(shell, child, replacesShell ? default : exit);
            return exit;
        }
        finally
        {
            child.Abandon();
            shell.Process.Become(null);
        }
    }

    private static void HandOver(Shell shell, IChildProcess program)
    {
        shell.Process.Become(program);
        if (!shell.DefersExitTrap)
        {
            shell.Files.Descriptors.CloseAll();
        }
    }

    private static int NotFound(Shell shell, ArraySegment<string> words, string? searchPath)
    {
        shell.Process.MayBecomeProgram = false;
        bool searched = (searchPath ?? shell.Variables[Names.Path]?.Text) is { Length: > 0 } || words[0].Length == 0;
        if (searched && shell.Functions.Find("command_not_found_handle") is { } handler)
        {
            return ShellLifetime.RunInForeground(shell, shell.Fork(ForkKind.Awaited), new CallNode(handler, words)).Status;
        }

        Locator(shell).RefuseUnlessAllowed(words[0], shell.Site, shell.Process);
        shell.Report($"{Quoting.ForMessage(words[0], shell.UsesBytes)}: {(searched ? "command not found" : Errno.NoSuchFile.Message())}");
        shell.Process.AfterChild();
        return Status.NotFound;
    }

    private static bool IsBinaryFile(Shell shell, string path) =>
        ScriptReader.ReadBytes(shell.Files, path, BinarySampleBytes, shell.Process.Termination, out ArraySegment<byte> head) == Errno.None
        && ScriptReader.IsBinary(shell.Runtime.Scripts.Decode(head));

    private static int ReportFailure(Shell shell, string path, Errno error)
    {
        shell.Report($"{path}: " + error switch
        {
            Errno.ExecFormat => $"cannot execute binary file: {error.Message()}",
            Errno.NoSuchFile when shell.Files.CheckAccess(path, Access.Exists) == Errno.None => "cannot execute: required file not found",
            _ => (shell.Files.IsDirectory(path) ? Errno.IsDirectory : error).Message(),
        });
        return error == Errno.NoSuchFile ? Status.NotFound : Status.CannotExecute;
    }
}

/// <summary>A call of a function with its arguments given, as a command.</summary>
internal sealed class CallNode(ShellFunction function, ArraySegment<string> arguments) : Node
{
    public override int Run(Shell shell) => FunctionCall.Run(shell, function, arguments);
}
