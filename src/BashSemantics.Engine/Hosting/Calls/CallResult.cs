using BashSemantics.Engine.Hosting.Values;

namespace BashSemantics.Engine.Hosting.Calls;

/// <summary>How a call ended.</summary>
internal sealed record CallResult(int Status, TimeSpan Duration)
{
    public bool TimedOut { get; init; }

    /// <summary>What has failed the whole call, whatever its status: a <see cref="HostException"/>, or else a bug of ours.</summary>
    public Exception? Fault { get; init; }

    /// <summary>The globals that the script set or changed. Only for <see cref="CallRequest.DescribesChanges"/>.</summary>
    public IReadOnlyList<VariableView> Variables { get; init; } = [];

    /// <summary>Likewise.</summary>
    public IReadOnlyList<FunctionChange> Functions { get; init; } = [];
}
