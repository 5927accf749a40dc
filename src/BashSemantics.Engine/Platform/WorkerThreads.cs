namespace BashSemantics.Engine.Platform;

/// <summary>
/// Threads for shells and pumps. The .NET pool will not do: its stacks are small, and it adds threads slowly while the
/// stages of a pipeline need to run at once.
/// </summary>
internal static class WorkerThreads
{
    private const int StackBytes = 64 << 20;
    private const int IdleMilliseconds = 3000, SpinsBeforeSleep = 300;

    private static readonly List<Worker> Idle = [];

    /// <summary>Starts the work at once. It must report its own failures: what escapes from it is dropped.</summary>
    public static void Run(Action work)
    {
        Worker? worker = null;
        lock (Idle)
        {
            // Taking the most recent one lets the others retire.
            if (Idle.Count > 0)
            {
                worker = Idle[^1];
                Idle.RemoveAt(Idle.Count - 1);
            }
        }

        if (worker is null)
        {
            new Thread(new Worker(work).Serve, StackBytes) { IsBackground = true, Name = "bash worker" }.UnsafeStart();
        }
        else
        {
            worker.Assign(work);
        }
    }

    private sealed class Worker(Action? next)
    {
        public void Assign(Action work)
        {
            lock (this)
            {
                next = work;
                Monitor.Pulse(this);
            }
        }

        public void Serve()
        {
            do
            {
                RunNext();
            }
            while (WaitForWork());
        }

        // A method of its own, so that an idle thread's stack does not keep the last shell alive.
        private void RunNext()
        {
            try
            {
                Interlocked.Exchange(ref next, null)!();
            }
            catch (Exception)
            {
                // Even reporting a failure can fail, as when memory has run out, and an unhandled exception would end the host.
            }
        }

        private bool WaitForWork()
        {
            lock (Idle)
            {
                Idle.Add(this);
            }

            // In a loop of small calls the next comes sooner than a sleeping thread could be woken.
            for (SpinWait spin = default; Volatile.Read(ref next) is null && spin.Count < SpinsBeforeSleep;)
            {
                spin.SpinOnce(sleep1Threshold: -1);
            }

            lock (this)
            {
                while (next is null)
                {
                    if (!Monitor.Wait(this, IdleMilliseconds) && TryRetire())
                    {
                        return false;
                    }
                }
            }

            return true;
        }

        private bool TryRetire()
        {
            lock (Idle)
            {
                return Idle.Remove(this);
            }
        }
    }
}
