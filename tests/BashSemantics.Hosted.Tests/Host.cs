using System.Management.Automation.Runspaces;
using System.Reflection;

namespace BashSemantics.Hosted.Tests;

/// <summary>A runspace with the module imported.</summary>
internal sealed class Host : IDisposable
{
    /// <summary>Only a hang takes this long.</summary>
    public static readonly TimeSpan Patience = TimeSpan.FromSeconds(120);

    private readonly Runspace runspace;

    public Host()
    {
        var state = InitialSessionState.CreateDefault2();
        if (OperatingSystem.IsWindows())
        {
            state.ExecutionPolicy = Microsoft.PowerShell.ExecutionPolicy.Bypass;
        }

        runspace = RunspaceFactory.CreateRunspace(state);
        runspace.Open();
        this["manifest"] = typeof(Host).Assembly.GetCustomAttributes<AssemblyMetadataAttribute>()
            .Single(data => data.Key == "Manifest").Value;
        Run("Import-Module $manifest");
    }

    public object this[string variable]
    {
        get => runspace.SessionStateProxy.GetVariable(variable);
        set => runspace.SessionStateProxy.SetVariable(variable, value);
    }

    public PowerShell Prepare(string script) => PowerShell.Create(runspace).AddScript(script);

    /// <summary>The output as text. Anything on the error stream fails the test.</summary>
    public string[] Run(string script)
    {
        using PowerShell shell = Prepare(script);
        Task<PSDataCollection<PSObject>> run = shell.InvokeAsync();
        Assert.True(Task.WaitAny([run], Patience) == 0, $"Still running: {script}");
        PSDataCollection<PSObject> output = run.GetAwaiter().GetResult();
        Assert.Empty(shell.Streams.Error);
        return [.. output.Select(item => item?.ToString())];
    }

    /// <summary>Stops the pipeline, as Ctrl+C does, once it has written something.</summary>
    public void StopAfterFirstOutput(string script)
    {
        using PowerShell shell = Prepare(script);
        using var started = new ManualResetEventSlim();
        using var output = new PSDataCollection<PSObject>();
        output.DataAdded += (_, _) => started.Set();
        shell.BeginInvoke<PSObject, PSObject>(null, output);
        Assert.True(started.Wait(Patience), $"No output: {script}");
        Assert.True(shell.BeginStop(null, null).AsyncWaitHandle.WaitOne(Patience), $"Not stopped: {script}");
        Assert.Equal(PSInvocationState.Stopped, shell.InvocationStateInfo.State);
    }

    /// <summary>Makes commands of the functions, from a file that is gone afterwards.</summary>
    public void Import(string functions)
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory();
        this["library"] = Path.Join(folder.FullName, "library.sh");
        File.WriteAllText((string)this["library"], functions);
        Run("Import-BashScript $library");
        folder.Delete(recursive: true);
    }

    public void Dispose() => runspace.Dispose();
}
