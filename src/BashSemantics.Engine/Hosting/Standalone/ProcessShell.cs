using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using BashSemantics.Engine.Builtins;
using BashSemantics.Engine.Execution;
using BashSemantics.Engine.Platform;
using BashSemantics.Engine.State;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Hosting.Standalone;

/// <summary>Runs bash's command line with this process as the shell's own: its descriptors, signals and id.</summary>
internal static class ProcessShell
{
    /// <summary><c>EX_SOFTWARE</c></summary>
    private const int InternalError = 70;

    /// <summary>Call on the main thread. Returns the exit status.</summary>
    public static int Run(string[] arguments)
    {
        FindLibcAtOnce();
        IPlatform platform = HostPlatform.Current.WithPathStyle(PathStyles.Parse(Environment.GetEnvironmentVariable(PathStyles.Variable)));
        var self = new OwnProcess(platform, arguments);
        Runtime runtime = RuntimeFor(self);
        var shell = new LogicalProcess(new ProcessTable(platform.Processes), new ProcessGroup())
        {
            Id = platform.Processes.HostId,
            Ignored = SignalRelay.IgnoredAtStart(),
        };
        var files = new FileContext(platform, self.Directory, platform.Processes.HostUmask, self.OpenDescriptors());
        self.HoldDirectory(files);
        using var signals = new SignalRelay(shell);
        runtime = runtime with { CatchUpOnSignals = signals.Inbox is { } inbox ? _ => inbox.CatchUp() : null };
        var launch = new Launch(self.Arguments, self.Environment, files, runtime, shell);
        ShellLifetime.Start(shell, runtime.Limits, files, () => (RunShell(launch, signals.Inbox), default));
        signals.Inbox?.Serve();
        ExitState exit = shell.Wait(CancellationToken.None);
        WaitForInProcessJobs(shell.Table);
        if (shell.Group.Failure is { } failure and not LimitException)
        {
            Console.Error.WriteLine($"bashsem: internal error: {failure}");
            return InternalError;
        }

        SignalRelay.DieOf(exit.Signal);
        return exit.Status;
    }

    /// <summary>A native program would otherwise try some eighty paths for it first.</summary>
    private static void FindLibcAtOnce()
    {
        if (OperatingSystem.IsLinux() && !RuntimeFeature.IsDynamicCodeSupported)
        {
            NativeLibrary.SetDllImportResolver(
                typeof(ProcessShell).Assembly, (name, _, _) => name == "libc" ? NativeLibrary.GetMainProgramHandle() : 0);
        }
    }

    private static Runtime RuntimeFor(OwnProcess self) => new(BuiltinCatalog.Instance)
    {
        OwnsProcess = true,
        ShellPath = self.Path,
        HostPath = ExportedEnvironment.Find(self.Environment, "PATH") ?? "",
        Utilities = ExportedEnvironment.Find(self.Environment, "BASHSEM_UTILITIES") switch
        {
            "Bundled" => UtilityPreference.Bundled,
            "System" => UtilityPreference.System,
            _ => UtilityPreference.Auto,
        },
        Scripts = new ScriptReader { IsStrict = ExportedEnvironment.Find(self.Environment, "BASHSEM_STRICT_TEXT") == "1" },
    };

    private static ExitState RunShell(Launch launch, SignalInbox? inbox)
    {
        try
        {
            inbox?.LeaveSignalsToMainThread();
            return CommandLine.Run(launch, isRoot: true);
        }
        finally
        {
            inbox?.Close();
        }
    }

    /// <summary>A background function is a thread here, so the process must outlast it, as a forked shell would.</summary>
    private static void WaitForInProcessJobs(ProcessTable table)
    {
        while (table.Running(group: null).Find(process => process is LogicalProcess { IsProgram: false }) is { } job)
        {
            SpinWait.SpinUntil(() => job.Exit is not null || job is LogicalProcess { IsProgram: true });
        }
    }
}
