using BashSemantics.Engine.Execution;
using BashSemantics.Engine.Expansion;
using BashSemantics.Engine.Platform;
using BashSemantics.Engine.State;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Builtins;

/// <summary><c>wait</c>: for all jobs, for those named, or with <c>-n</c> for the next to end. A trapped signal cuts it short.</summary>
internal sealed class Wait() : Builtin("wait [-fn] [-p var] [id ...]")
{
    public override int Run(Invocation call)
    {
        Shell shell = call.Shell;
        if (!call.TryParseOptions("fnp:", out BuiltinOptions options))
        {
            return Status.Misuse;
        }

        VariableReference idVariable = default;
        if (options.Value('p') is { } name && !VariableReference.TryParse(shell, name, out idVariable, call.KeyFormOf(name)))
        {
            return call.InvalidName(name);
        }

        if (idVariable is { Name: { } plain, Subscript: null } && shell.Resolve(plain).Variable is { } old)
        {
            if (old.Has(VariableFlags.ReadOnly))
            {
                return call.Fail($"{plain}: cannot unset: readonly variable");
            }

            shell.Unset(old);
        }

        shell.Output.Flush();
        try
        {
            Job? last = null;
            int status = call.Operands.Count switch
            {
                _ when options.Has('n') => ForNext(call, out last),
                0 => ForAll(shell),
                _ => ForEach(call, out last),
            };
            if (last is not null && idVariable.Name is not null)
            {
                shell.Assign(idVariable, new Scalar(last.Processes[^1].Id));
            }

            return status;
        }
        catch (OperationCanceledException) when (shell.Process.FatalSignal == 0)
        {
            return ExitState.SignalBase + (shell.Process.FirstPending is not 0 and int signal ? signal : Signals.Child);
        }
    }

    private static int ForAll(Shell shell)
    {
        // A CHLD trap may start more.
        List<Job> waited = [];
        while (shell.Jobs.All.Except(waited).ToList() is [_, ..] fresh)
        {
            fresh.ForEach(job => Finish(shell, job));
            waited = [.. waited.Concat(fresh).Where(job => job.IsStopped)];
        }

        // Of the process substitutions, bash waits for the last only.
        if (shell.Jobs.LastSubstitution is { } substitution)
        {
            WaitUntilDone(shell, substitution);
        }

        shell.Jobs.ForgetStatuses();
        return Status.Success;
    }

    private static int ForEach(Invocation call, out Job? job)
    {
        int status = Status.Success;
        job = null;
        foreach (string word in call.Operands)
        {
            job = Find(call, word, out status);
            if (job is not null)
            {
                status = Finish(call.Shell, job);
            }
        }

        return status;
    }

    private static int ForNext(Invocation call, out Job? done)
    {
        List<Job> candidates = call.Operands.Count == 0
            ? [.. call.Shell.Jobs.All]
            : [.. call.Operands.Select(word => JobSpec.FindListed(call, word)).OfType<Job>()];
        for (SpinWait pause = default; candidates.Count > 0; pause.SpinOnce())
        {
            if ((done = candidates.Find(job => job.IsDone)) is not null)
            {
                return Finish(call.Shell, done);
            }

            HeedSignals(call.Shell);
        }

        done = null;
        return Status.NotFound;
    }

    /// <summary>Throws if a signal cuts the wait short. Outside POSIX mode the end of a child does not: its trap runs.</summary>
    private static void HeedSignals(Shell shell)
    {
        if (!shell.Process.HasSignals)
        {
            return;
        }

        bool goesOn = shell.Process.HasOnlyEndedChildren && !shell.Is(SetOptions.Posix);
        if (goesOn)
        {
            TrapRunner.HandleSignals(shell);
        }

        if (!goesOn || shell.Flow != Flow.None)
        {
            throw new OperationCanceledException();
        }
    }

    private static void WaitUntilDone(Shell shell, Job job)
    {
        while (!job.IsDone)
        {
            try
            {
                job.Wait(shell.Process.Interruption);
            }
            catch (OperationCanceledException)
            {
                HeedSignals(shell);
            }
        }

        HeedSignals(shell);
    }

    /// <param name="failure">The status if there is no such job, which has then been reported.</param>
    private static Job? Find(Invocation call, string word, out int failure)
    {
        failure = Status.NotFound;
        if (word is ['%', ..])
        {
            return JobSpec.Find(call, call.Shell.Jobs.All, word);
        }

        if (!Integers.IsDigits(word) || !Integers.TryParse(word, out long id))
        {
            failure = call.Fail($"`{word}': not a pid or valid job spec");
            return null;
        }

        Job? job = call.Shell.Jobs.FindByProcess(id);
        if (job is null)
        {
            call.Fail($"pid {id} is not a child of this shell");
        }

        return job;
    }

    private static int Finish(Shell shell, Job job)
    {
        if (job.IsDisowned)
        {
            return Status.Success;
        }

        if (job.IsStopped)
        {
            return ExitState.SignalBase + job.StopSignal;
        }

        WaitUntilDone(shell, job);
        return Finish(shell, job, CancellationToken.None);
    }

    public static int Finish(Shell shell, Job job, CancellationToken cancellation)
    {
        ExitState exit = job.Wait(cancellation);
        shell.Process.CatchUp();
        if (shell.Jobs.All.Contains(job))
        {
            Array.ForEach(job.Processes, process => shell.AddChildTimes(process.Times));
        }

        shell.Jobs.Retire(job);
        return exit.Status;
    }
}
