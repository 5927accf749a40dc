using BashSemantics.Engine.Syntax;

namespace BashSemantics.Engine.State;

/// <summary>A command, and the calls that led to it.</summary>
/// <param name="Command">Null before a shell's first command, and for a syntax error.</param>
/// <param name="Parent">The command that started this one's shell, if that is a child shell in this process.</param>
internal sealed record CommandSite(Command? Command, CallFrame? Frame, CommandSite? Parent)
{
    /// <summary>Set where the site is no command, but text that could not be parsed.</summary>
    public SyntaxFault? SyntaxFault { get; init; }
}

/// <param name="File">Null for text that is in no file.</param>
internal sealed record SyntaxFault(string? File, int Line, int Column, string Message);
