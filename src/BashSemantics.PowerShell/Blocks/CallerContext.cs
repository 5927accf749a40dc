using BashSemantics.Engine.Hosting;
using BashSemantics.Engine.Hosting.Commands;
using BashSemantics.Sessions;

namespace BashSemantics.Blocks;

/// <summary>Gives PowerShell the directory and exports of the script that has called a block, until it is disposed.</summary>
internal sealed class CallerContext : IDisposable
{
    /// <summary>Without these PowerShell finds neither its own cmdlets nor, on Windows, any program.</summary>
    private static readonly string[] KeptVariables = ["PSModulePath", "PATHEXT", "SystemRoot"];

    private readonly ModuleState state;
    private readonly PathInfo location, fileSystemLocation;
    private readonly object? lastExitCode;
    private readonly BorrowedEnvironment environment;
    private readonly CallVariable variable;

    /// <exception cref="RuntimeException">The directory has gone. A block must not run in another.</exception>
    public CallerContext(ModuleState state, CommandRecord call)
    {
        this.state = state;
        location = Paths.CurrentLocation;
        fileSystemLocation = Paths.CurrentFileSystemLocation;
        string directory = HostPath.ToHost(call.Directory);
        if (location.ProviderPath != directory)
        {
            state.SetLocation(directory);
        }

        environment = new BorrowedEnvironment(call.Environment, KeptVariables);
        variable = new CallVariable(state, new BashInvocation(call));
        lastExitCode = state.LastExitCode;
        state.LastExitCode = 0;
    }

    private PathIntrinsics Paths => state.Global.Path;

    public void Dispose()
    {
        environment.Dispose();
        variable.Dispose();
        state.LastExitCode = lastExitCode;
        if (Paths.CurrentLocation.Path == location.Path)
        {
            return;
        }

        try
        {
            // Each drive has a location of its own.
            if (fileSystemLocation.Path != location.Path)
            {
                state.SetLocation(fileSystemLocation.Path);
            }

            state.SetLocation(location.Path);
        }
        catch (ItemNotFoundException)
        {
            // The script has removed the folder that PowerShell was in.
        }
    }
}
