namespace BashSemantics.Engine.Hosting.Commands;

/// <summary>One answer for a command's name. With neither filter it answers every call.</summary>
internal sealed record Mock(string Name)
{
    /// <summary>Is given the arguments, joined by spaces. Called on any thread.</summary>
    public Func<string, bool>? TextFilter { get; init; }

    /// <summary>Matches by ending with status 0.</summary>
    public IHostCommand? Filter { get; init; }

    /// <summary>Runs in place of the fixed answer below.</summary>
    public IHostCommand? Command { get; init; }

    public byte[] Output { get; init; } = [];

    public byte[] Error { get; init; } = [];

    public int Status { get; init; }
}
