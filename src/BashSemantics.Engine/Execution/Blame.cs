using BashSemantics.Engine.State;
using BashSemantics.Engine.Syntax;

namespace BashSemantics.Engine.Execution;

/// <summary>
/// Which command a shell's status comes from. That is the last one that it ran, unless the status has come out of a function, a
/// sourced file or another shell. Only then is anything noted, and the note lapses when the next command starts.
/// </summary>
internal struct Blame
{
    // The note holds while these are the shell's current command and frame.
    private Command? holdsAtCommand;
    private CallFrame? holdsInFrame;

    // Either a site in another shell, or the parts of one here: functions that fail as tests must not allocate.
    private CommandSite? site;
    private Command? command;
    private CallFrame? frame;

    public readonly CommandSite Site(Shell shell) => Holds(shell) ? site ?? new CommandSite(command, frame, shell.Caller) : shell.Site;

    /// <summary>Call before a failure leaves a frame or a piece of text, with what will be current afterwards.</summary>
    public void PassOut(Shell shell, Command? nextCommand, CallFrame? nextFrame)
    {
        if (!Holds(shell))
        {
            site = null;
            command = shell.Command;
            frame = shell.Frame;
        }

        holdsAtCommand = nextCommand;
        holdsInFrame = nextFrame;
    }

    /// <summary>The current command's status comes from there. Null means from the command itself.</summary>
    public void Adopt(Shell shell, CommandSite? cause) =>
        this = cause is null ? default : new Blame { site = cause, holdsAtCommand = shell.Command, holdsInFrame = shell.Frame };

    private readonly bool Holds(Shell shell) => (site is not null || command is not null)
        && ReferenceEquals(holdsAtCommand, shell.Command) && holdsInFrame == shell.Frame;
}
