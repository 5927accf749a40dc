using BashSemantics.Engine.Hosting.Values;

namespace BashSemantics.Engine.Hosting.Calls;

/// <summary>How a call ended.</summary>
internal sealed record CallResult(int Status, TimeSpan Duration)
{
    public bool TimedOut { get; init; }

    /// <inheritdoc cref="State.ProcessGroup.HasRunProgram"/>
    public bool HasRunProgram { get; init; }

    /// <summary>The command that a status other than 0 comes from, or that was running when the time was up.</summary>
    public ScriptPlace? Culprit { get; init; }

    /// <summary>The end of standard error, for a call that has failed.</summary>
    public byte[] LastErrors { get; init; } = [];

    /// <summary>The end of the output, for a call that has timed out.</summary>
    public byte[] LastOutput { get; init; } = [];

    /// <summary>What has failed the whole call, whatever its status: a <see cref="HostException"/>, or else a bug of ours.</summary>
    public Exception? Fault { get; init; }

    /// <summary>The globals that the script set or changed. Only for <see cref="CallRequest.DescribesChanges"/>.</summary>
    public IReadOnlyList<VariableView> Variables { get; init; } = [];

    /// <summary>Likewise.</summary>
    public IReadOnlyList<FunctionChange> Functions { get; init; } = [];

    /// <inheritdoc cref="ShellSnapshot.NewAliases"/>
    public IReadOnlyList<string> Aliases { get; init; } = [];

    /// <inheritdoc cref="ShellSnapshot.NewCompletions"/>
    public IReadOnlyList<string> Completions { get; init; } = [];
}
