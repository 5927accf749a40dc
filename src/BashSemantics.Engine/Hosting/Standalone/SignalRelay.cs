using System.Runtime.InteropServices;
using BashSemantics.Engine.Platform;
using BashSemantics.Engine.Platform.Unix;
using BashSemantics.Engine.State;

namespace BashSemantics.Engine.Hosting.Standalone;

/// <summary>Passes real signals to the shell, and lets the process die of the one that ended the shell.</summary>
internal sealed class SignalRelay : IDisposable
{
    private static readonly int[] Relayed =
        Array.ConvertAll(["HUP", "INT", "QUIT", "USR1", "USR2", "ALRM", "TERM", "WINCH"], Signals.Parse);
    private readonly List<PosixSignalRegistration> registrations = [];

    public SignalRelay(LogicalProcess shell)
    {
        // With SIGCHLD ignored, the kernel would discard the statuses of programs.
        if (!OperatingSystem.IsWindows() && SignalActions.IsIgnored(Signals.Child))
        {
            _ = SetAction(Signals.Child, SignalActions.Default);
        }

        foreach (int signal in OperatingSystem.IsWindows() ? [Signals.Interrupt] : Relayed)
        {
            PosixSignal native = OperatingSystem.IsWindows() ? PosixSignal.SIGINT : (PosixSignal)signal;
            registrations.Add(PosixSignalRegistration.Create(native, context =>
            {
                // Once the shell has ended, only its jobs are left to stop.
                context.Cancel = shell.Exit is null;
                Deliver(shell, signal);
            }));
        }

        // The registrations bring a handler for SIGCHLD, which only process 1 needs. A thread that it woke would take the inbox's signals.
        if (OperatingSystem.IsLinux() && Environment.ProcessId != 1)
        {
            _ = SetAction(Signals.Child, SignalActions.Default);
        }

        Inbox = OperatingSystem.IsLinux() ? new SignalInbox(Relayed, signal => Deliver(shell, signal)) : null;
    }

    /// <summary>Where there is one, the registrations get only what arrives while it is busy or closed.</summary>
    public SignalInbox? Inbox { get; }

    /// <summary>Call before any registration. The runtime ignores SIGPIPE for itself, so that one is left out.</summary>
    public static ulong IgnoredAtStart()
    {
        ulong ignored = 0;
        foreach (int signal in OperatingSystem.IsWindows() ? [] : Relayed)
        {
            if (SignalActions.IsIgnored(signal))
            {
                ignored |= Signals.Bit(signal);
            }
        }

        return ignored;
    }

    /// <summary>Does nothing for 0, or on Windows, where the status has to tell.</summary>
    public static void DieOf(int signal)
    {
        if (signal != 0 && !OperatingSystem.IsWindows())
        {
            _ = SetAction(signal, SignalActions.Default);
            _ = Raise(signal);
        }
    }

    public void Dispose() => registrations.ForEach(registration => registration.Dispose());

    /// <summary>Ctrl+C goes to a whole group, which for us includes the subshells and pipeline stages on threads.</summary>
    private static void Deliver(LogicalProcess shell, int signal)
    {
        if (signal != Signals.Interrupt || shell.IsProgram)
        {
            shell.Signal(signal);
            return;
        }

        foreach (IChildProcess process in shell.Table.Running(group: null))
        {
            (process as LogicalProcess)?.SignalForeground(signal);
        }
    }

    [DllImport("libc", EntryPoint = "signal")]
    private static extern nint SetAction(int signal, nint action);

    [DllImport("libc", EntryPoint = "raise")]
    private static extern int Raise(int signal);
}
