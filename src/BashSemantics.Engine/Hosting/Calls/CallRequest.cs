using BashSemantics.Engine.Hosting.Watches;

namespace BashSemantics.Engine.Hosting.Calls;

/// <summary>Which shell a script runs in.</summary>
internal enum Isolation
{
    /// <summary>The session's own, which keeps what the script does.</summary>
    None,

    /// <summary>As <c>( code )</c>.</summary>
    Subshell,

    /// <summary>As <c>bash file</c>.</summary>
    NewShell,
}

/// <summary>Where a script's standard input comes from.</summary>
internal enum InputSource
{
    /// <summary>The process's own.</summary>
    Inherited,

    /// <summary><see cref="Call.AddInput"/></summary>
    Fed,

    Empty,
}

/// <summary>What the host wants run, and how. All text is byte strings.</summary>
internal sealed class CallRequest(Script script, Isolation isolation, ShellSettings settings)
{
    public Script Script { get; } = script;

    public Isolation Isolation { get; } = isolation;

    public ShellSettings Settings { get; } = settings;

    public InputSource Input { get; set; }

    /// <summary>Whether the script writes to the process's own output.</summary>
    public bool IsInteractive { get; set; }

    /// <summary>For a call that runs while the host's own line editor has the terminal.</summary>
    public bool KeepsOffTerminal { get; init; }

    /// <summary>The absolute path of a file that takes the output in the host's place.</summary>
    public string? OutputFile { get; set; }

    public bool AppendsOutput { get; set; }

    public TimeSpan? Timeout { get; set; }

    public IReadOnlyList<Watch> Watches { get; set; } = [];

    /// <summary>Whether the host is told of each real program that starts.</summary>
    public bool NamesPrograms { get; set; }

    /// <summary>Whether the result lists the variables and functions that the script set.</summary>
    public bool DescribesChanges { get; set; }

    /// <summary>False where the caller sees to the functions itself, so that the session's host is not told of them.</summary>
    public bool AnnouncesFunctions { get; init; } = true;
}
