using BashSemantics.Engine.Platform;
using BashSemantics.Engine.State;

namespace BashSemantics.Engine.Execution;

internal enum UtilityPreference { Auto, Bundled, System }

/// <summary>What the host chooses for a shell and for every shell that it starts.</summary>
internal sealed record Runtime(IBuiltinCatalog Builtins)
{
    public ShellLimits Limits { get; init; } = ShellLimits.Default;

    public UtilityPreference Utilities { get; init; }

    public IProgramPolicy? Policy { get; init; }

    public Observer? Observer { get; init; }

    /// <summary>Whether <see cref="Policy"/> has mocks, which functions and builtins must then give way to.</summary>
    public bool HasMocks { get; init; }

    public ScriptReader Scripts { get; init; } = new();

    /// <summary><c>$BASH</c></summary>
    public string ShellPath { get; init; } = "/bin/bash";

    /// <summary>The <c>PATH</c> that the host gave: see <see cref="ProgramLocator"/>.</summary>
    public string HostPath { get; init; } = "";

    /// <summary>True in the CLI, where the process is the shell's own and may be signalled.</summary>
    public bool OwnsProcess { get; init; }

    /// <summary>Told how a program ended. Returns once the real signals that were sent to the process have reached the shell.</summary>
    public Action<ExitState>? CatchUpOnSignals { get; init; }
}
