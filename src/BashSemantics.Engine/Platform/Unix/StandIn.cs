using System.Text;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Platform.Unix;

/// <summary>
/// An <see cref="IStandIn"/> made of the system's <c>sh</c>, at the other end of a socket. It writes the number of each signal that
/// it gets, answers each line that it reads with a 0, and ends with the socket, which is also when the host is killed.
/// </summary>
internal sealed class StandIn : IStandIn
{
    private readonly UnixChild child;
    private readonly int socket;
    private readonly Action<int> relay;

    /// <summary>For each signal, the answer before which it is one that the owner has had already.</summary>
    private readonly long[] mutedUntil = new long[Signals.Last + 1];

    /// <summary>The script is the first question, and its answer says that the traps are set.</summary>
    private long asked = 1, answered;
    private bool isEnded, isClosed;

    private StandIn(UnixChild child, int socket, Action<int> relay)
    {
        this.child = child;
        this.socket = socket;
        this.relay = relay;
    }

    public int Id => child.Id;

    public bool IsAlive => child.Exit is null;

    /// <summary>
    /// A trap interrupts <c>read</c>, which <c>woken</c> tells from the end of the input. A line that is not empty names a program
    /// that has taken the owner's place: if that outlives the host, so does its id.
    /// </summary>
    private static string Script => field ??= $$"""
        printf bash >/proc/self/comm; signals='{{string.Join(' ', Enumerable.Range(1, Signals.Last).Where(CanRelay))}}'
        for n in $signals; do trap "woken=1; echo $n || exit" $n; done; echo 0
        while woken=; if read -r line; then heir=${line:-$heir}; echo 0; else [ "$woken" ]; fi; do :; done
        for n in $signals; do trap "kill -$n $heir" $n; done
        while kill -0 "$heir"; do sleep 1 & wait $!; [ $? != 127 ] || exit; done; exit
        """.ReplaceLineEndings("; ") + "\n";

    /// <summary>Null where there is no shell, or no room for another process.</summary>
    public static StandIn? Start(ProgramStarter starter, string title, Action<int> relay)
    {
        if (Descriptor.CreateSocketPair(out int ours, out int theirs) != Errno.None)
        {
            return null;
        }

        // Reading the script from its input keeps it out of ps. In a group of its own, it does not get Ctrl+C a second time.
        var end = new UnixStream(theirs, FileKind.Socket, shared: true);
        Descriptor.Write(ours, Encoding.ASCII.GetBytes(Script));
        ProgramStart start = starter.ForHelper(ShellLauncher.SystemShell, "sh", "-s", "--", title);
        starter.Start(start with { Descriptors = [(0, end), (1, end)], Group = ProgramStart.NewGroup }, out UnixChild? child);
        end.Release();
        if (child is null)
        {
            Descriptor.Close(ours);
            return null;
        }

        var standIn = new StandIn(child, ours, relay);
        return standIn.TryListen() ? standIn : null;
    }

    public void CatchUp(CancellationToken cancellation)
    {
        lock (this)
        {
            WaitForAnswer(Ask(), cancellation);
        }
    }

    public void Mute(int signal, Action send)
    {
        lock (this)
        {
            send();
            mutedUntil[signal] = Ask();
        }
    }

    public void Follow(int program)
    {
        lock (this)
        {
            Ask(Integers.ToText(program));
        }
    }

    public void End()
    {
        lock (this)
        {
            isEnded = true;
        }

        child.Signal(Signals.Kill);
        child.WaitUntilGone(CancellationToken.None);
    }

    private static bool CanRelay(int signal) => Signals.Name(signal) is not (null or "KILL" or "STOP" or "CHLD");

    /// <summary>Returns once a signal can no longer find the shell without its traps.</summary>
    private bool TryListen()
    {
        try
        {
            WorkerThreads.Run(Listen);
        }
        catch (OutOfMemoryException)
        {
            End();
            Descriptor.Close(socket);
            return false;
        }

        lock (this)
        {
            WaitForAnswer(asked, CancellationToken.None);
            return answered > 0;
        }
    }

    private long Ask(string line = "")
    {
        // A stand-in that has been stopped reads nothing, and the socket must not fill up and block.
        const int mostUnanswered = 64;
        if (isClosed || asked - answered >= mostUnanswered)
        {
            return asked;
        }

        // One that has just been killed answers by its end, which the listener is about to report.
        return Descriptor.Write(socket, Encoding.ASCII.GetBytes(line + "\n")) > 0 ? ++asked : long.MaxValue;
    }

    private void WaitForAnswer(long question, CancellationToken cancellation)
    {
        while (answered < question && !isClosed)
        {
            Blocking.Wait(this, cancellation);
        }
    }

    private void Listen()
    {
        try
        {
            ReadUntilEnd();
            ExitState exit = child.WaitUntilGone(CancellationToken.None);
            if (answered > 0)
            {
                Take(exit.Signal == 0 ? Signals.Kill : exit.Signal);
            }
        }
        finally
        {
            lock (this)
            {
                isClosed = true;
                Descriptor.Close(socket);
                Monitor.PulseAll(this);
            }
        }
    }

    private void ReadUntilEnd()
    {
        Span<byte> buffer = stackalloc byte[64];
        int number = 0;
        for (nint count; (count = Descriptor.Read(socket, buffer)) > 0 || Libc.Check(count) == Errno.Interrupted;)
        {
            foreach (byte character in buffer[..Math.Max(0, (int)count)])
            {
                if (character == '\n')
                {
                    Take(number);
                    number = 0;
                }
                else
                {
                    number = (number * 10) + (character - '0');
                }
            }
        }
    }

    /// <param name="signal">0 for an answer.</param>
    private void Take(int signal)
    {
        lock (this)
        {
            if (signal == 0)
            {
                answered++;
                Monitor.PulseAll(this);
                return;
            }

            // A shell that was just about to read notices a second signal only when there is input.
            Ask();
            if (isEnded || answered < mutedUntil[signal])
            {
                return;
            }
        }

        relay(signal);
    }
}
