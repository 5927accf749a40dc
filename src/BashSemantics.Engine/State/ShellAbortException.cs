namespace BashSemantics.Engine.State;

internal enum AbortScope
{
    /// <summary>The rest of the command that the script, <c>eval</c> or <c>source</c> read last.</summary>
    Command,

    /// <summary>The rest of the outermost command, through any <c>eval</c> or <c>source</c>.</summary>
    TopLevelCommand,

    Shell,
}

/// <summary>Unwinds after an error that has been reported. A subshell ends on any of them.</summary>
internal sealed class ShellAbortException(AbortScope scope, int status = 1) : Exception
{
    public AbortScope Scope { get; } = scope;

    public int Status { get; } = status;
}
