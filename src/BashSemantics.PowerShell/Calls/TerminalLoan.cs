using BashSemantics.Engine.Execution;

namespace BashSemantics.Calls;

/// <summary>
/// Gives a script the terminal in the mode that programs expect, and takes it back as it was, whatever the script did to it.
/// </summary>
internal sealed class TerminalLoan : IDisposable
{
    private readonly IDisposable? mode;

    private TerminalLoan(Shell shell)
    {
        PowerShellInternals.CountTerminalUser(+1);
        mode = shell.Platform.ConfigureTerminal(shell.Descriptor(0)!, echo: true, lineBuffered: true);
    }

    public static TerminalLoan? For(Shell shell) => shell.Descriptor(0)?.IsTerminal == true ? new TerminalLoan(shell) : null;

    public void Dispose()
    {
        mode?.Dispose();
        PowerShellInternals.CountTerminalUser(-1);
    }
}
