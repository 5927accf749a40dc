using BashSemantics.Engine.Builtins;
using BashSemantics.Engine.Execution;
using BashSemantics.Engine.Platform;
using BashSemantics.Engine.State;

namespace BashSemantics.Tests.Cases;

/// <summary>Runs a script file with the engine, with no input and with its errors discarded.</summary>
internal static class EngineRunner
{
    private const int MostOutput = 16 << 20;

    /// <summary>All text is byte strings. Throws <see cref="OperationCanceledException"/> on the timeout.</summary>
    public static Outcome Run(
        string script, string directory, string[] environment, UnixFileMode umask, bool bundledUtilities, CancellationToken timeout,
        IPlatform host = null)
    {
        host ??= HostPlatform.Current;
        var output = new OutputCapture(host, MostOutput);
        var files = new FileContext(host, directory, umask, new DescriptorTable());
        files.Open("/dev/null", OpenMode.Read | OpenMode.Write, timeout, out OpenFile nothing);
        files.Descriptors.Set(0, nothing.Retain());
        files.Descriptors.Set(1, output.Retain());
        files.Descriptors.Set(2, nothing);
        UtilityPreference utilities = bundledUtilities ? UtilityPreference.Bundled : UtilityPreference.Auto;
        var runtime = new Runtime(BuiltinCatalog.Instance) { Utilities = utilities, HostPath = "/usr/bin" };
        var shell = new LogicalProcess(new ProcessTable(host.Processes), new ProcessGroup());
        var launch = new Launch(["bash", script], environment, files, runtime, shell);
        ShellLifetime.Start(shell, runtime.Limits, files, () => (CommandLine.Run(launch, isRoot: true), default));
        try
        {
            string text = output.Finish(timeout);
            int status = shell.Wait(timeout).Status;
            return shell.Group.Failure is { } failure ? new Outcome(-1, failure.ToString()) : new Outcome(status, text);
        }
        finally
        {
            shell.Table.Kill(shell.Group);
        }
    }
}
