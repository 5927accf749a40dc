namespace BashSemantics.Engine.Hosting.Commands;

/// <summary>How a command of the host's takes its standard input.</summary>
internal enum InputUse
{
    /// <summary>It is left for the script's next command.</summary>
    None,

    /// <summary>The command starts once its input has ended.</summary>
    Whole,

    /// <summary>The command gets each piece as it arrives.</summary>
    Streamed,
}

/// <summary>A command that the host serves. It runs on the host's thread.</summary>
internal interface IHostCommand
{
    IHostCommandRun Start(CommandChannel channel);
}

/// <summary>
/// One run of such a command, in turns. The host has one thread, so in <c>a | b</c> neither may wait for the other: the waiting for
/// input is done between turns, by the script's thread.
/// </summary>
internal interface IHostCommandRun : IDisposable
{
    InputUse Input { get; }

    /// <summary>Returns the status once the command has ended, as it must when the input has.</summary>
    int? TakeTurn(ReadOnlySpan<byte> input, bool isEndOfInput);
}

/// <param name="IsExported">Whether real programs find it on <c>PATH</c> too.</param>
internal sealed record RegisteredCommand(string Name, IHostCommand Command, bool IsExported);
