using BashSemantics.Engine.Platform;
using BashSemantics.Engine.Text;

namespace BashSemantics.Tests.Cases;

/// <summary>Runs a script file with the engine, with no input and with its errors discarded.</summary>
internal static class EngineRunner
{
    private const int MostOutput = 16 << 20;

    /// <summary>All text is byte strings. Throws <see cref="OperationCanceledException"/> on the timeout.</summary>
    public static Outcome Run(
        string script, string directory, string[] environment, UnixFileMode umask, bool bundledUtilities, CancellationToken timeout)
    {
        IPlatform host = HostPlatform.Current;
        string cli = host.Files.ToShellPath(ByteString.FromUnicode(Path.Join(Repository.Root, "artifacts", "cli", "bashsem")));
        host.Files.Open("/dev/null", OpenMode.Read | OpenMode.Write, 0, timeout, out OpenFile nothing);
        var output = new OutputCapture(host, MostOutput);
        string[] settings = [$"BASHSEM_UTILITIES={(bundledUtilities ? "Bundled" : "Auto")}",
            $"DOTNET_ROOT={Environment.GetEnvironmentVariable("DOTNET_ROOT")}"];
        var start = new ProgramStart(
            host.Processes.FindExecutable(cli) ?? cli, ["bash", script], [.. environment, .. settings], directory,
            [(0, nothing), (1, output), (2, nothing)], umask, new Dictionary<Resource, ResourceLimit>(), IgnoredSignals: 0);
        Errno error = host.Processes.Start(start, out IChildProcess child);
        nothing.Release();
        using CancellationTokenRegistration stop = timeout.Register(() => child?.Signal(Signals.Kill));
        string text = output.Finish(timeout);
        return error == Errno.None ? new Outcome(child.Wait(timeout).Status, text) : throw new IOException($"{cli}: {error.Message()}");
    }
}
