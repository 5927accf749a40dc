namespace BashSemantics.Engine.State;

internal enum AbortScope
{
    /// <summary>The rest of the command that the script, <c>eval</c> or <c>source</c> read last.</summary>
    Command,

    /// <summary>The rest of the outermost command, through any <c>eval</c> or <c>source</c>.</summary>
    TopLevelCommand,

    Shell,
}

/// <summary>When an error that otherwise drops only its command ends the shell.</summary>
[Flags]
internal enum Fatality
{
    Never = 0,
    UnderErrExit = 1,
    InPosixMode = 2,
    Either = UnderErrExit | InPosixMode,
}

/// <summary>Unwinds after an error that has been reported. A subshell ends on any of them.</summary>
internal sealed class ShellAbortException(AbortScope scope, int status = 1) : Exception
{
    public AbortScope Scope { get; } = scope;

    public int Status { get; } = status;

    /// <summary>
    /// Whether the shell ends on the spot, so that its EXIT trap sees the locals, arguments and redirections of that place.
    /// </summary>
    public bool EndsInPlace { get; init; }
}
