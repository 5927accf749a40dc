using BashSemantics.Engine.Platform;

namespace BashSemantics.Engine.Hosting.Calls;

/// <summary>
/// Gives a script the terminal in the mode that programs expect, and takes it back as it was, whatever the script did to it.
/// </summary>
internal sealed class TerminalLoan : IDisposable
{
    private readonly IPlatform platform;
    private readonly OpenFile terminal;
    private readonly Action<int>? countUser;
    private IDisposable? mode;

    private TerminalLoan(IPlatform platform, OpenFile terminal, Action<int>? countUser)
    {
        this.platform = platform;
        this.terminal = terminal.Retain();
        this.countUser = countUser;
        Resume();
    }

    public TerminalInterrupt Interrupt { get; } = new();

    /// <summary>Null if the host has no terminal. A script whose input is a pipeline still reaches it, as <c>/dev/tty</c>.</summary>
    public static TerminalLoan? For(IPlatform platform, Action<int>? countUser)
    {
        OpenFile? input = Console.IsInputRedirected ? null : platform.OpenHostDescriptor(0);
        TerminalLoan? loan = input?.IsTerminal == true ? new TerminalLoan(platform, input, countUser) : null;
        input?.Release();
        return loan;
    }

    /// <summary>Gives the terminal back to the host for a while.</summary>
    public void Suspend()
    {
        mode?.Dispose();
        countUser?.Invoke(-1);
    }

    public void Resume()
    {
        countUser?.Invoke(+1);
        mode = platform.ConfigureTerminal(terminal, echo: true, lineBuffered: true);
    }

    public void Dispose()
    {
        Interrupt.Dispose();
        Suspend();
        terminal.Release();
    }
}
