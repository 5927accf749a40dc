using System.Runtime.InteropServices;

namespace BashSemantics.Engine.Hosting.Calls;

/// <summary>Overhears the terminal's Ctrl+C, which goes to the host and to programs alike. The host still acts on it.</summary>
internal sealed class TerminalInterrupt : IDisposable
{
    private readonly TaskCompletionSource arrival = new();
    private readonly PosixSignalRegistration registration;

    public TerminalInterrupt() => registration = PosixSignalRegistration.Create(PosixSignal.SIGINT, _ => arrival.TrySetResult());

    public bool HasArrived => arrival.Task.IsCompleted;

    public bool WaitForArrival(int milliseconds) => arrival.Task.Wait(milliseconds);

    public void Dispose() => registration.Dispose();
}
