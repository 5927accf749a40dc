using BashSemantics.Engine.Builtins;
using BashSemantics.Engine.Execution;
using BashSemantics.Engine.Platform;
using BashSemantics.Engine.State;

namespace BashSemantics.Engine.Hosting.Standalone;

/// <summary>How a script ended. The output is a byte string.</summary>
internal sealed record Outcome(int Status, string Output);

/// <summary>Runs bash's command line in surroundings of its own, with no input and with its errors discarded.</summary>
internal sealed class CapturedShell(string directory, IReadOnlyList<string> environment)
{
    private const int MostOutput = 16 << 20;

    public UnixFileMode Umask { get; init; } = UnixFileMode.GroupWrite | UnixFileMode.OtherWrite;

    public bool PrefersBundledUtilities { get; init; }

    public IPlatform Platform { get; init; } = HostPlatform.Current.WithPathStyle(PathStyle.Posix);

    /// <summary>All text is byte strings. A bug of the engine's gives the status -1, with the exception as output.</summary>
    /// <exception cref="OperationCanceledException">The time was up.</exception>
    public Outcome Run(string script, CancellationToken timeout)
    {
        var output = new OutputCapture(Platform, MostOutput) { DropsReturns = false };
        var files = new FileContext(Platform, directory, Umask, new DescriptorTable());
        files.Open("/dev/null", OpenMode.Read | OpenMode.Write, timeout, out OpenFile? nothing);
        files.Descriptors.Set(0, nothing!.Retain());
        files.Descriptors.Set(1, output.Retain());
        files.Descriptors.Set(2, nothing);
        UtilityPreference utilities = PrefersBundledUtilities ? UtilityPreference.Bundled : UtilityPreference.Auto;
        var runtime = new Runtime(BuiltinCatalog.Instance) { Utilities = utilities, HostPath = "/usr/bin" };
        var shell = new LogicalProcess(new ProcessTable(Platform.Processes), new ProcessGroup());
        var launch = new Launch(["bash", script], environment, files, runtime, shell);
        ShellLifetime.Start(shell, runtime.Limits, files, () => (CommandLine.Run(launch, isRoot: true), default));
        try
        {
            string text = output.Finish(timeout);
            int status = shell.Wait(timeout).Status;
            if (shell.Group.Failure is { } failure)
            {
                return new Outcome(-1, failure.ToString());
            }

            return new Outcome(status, text);
        }
        finally
        {
            shell.Table.Kill(shell.Group);
        }
    }
}
