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
        if (options.Value('p') is { } name && !VariableReference.TryParse(shell, name, out idVariable))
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
            (int status, Job? last) = options.Has('n') ? ForNext(call) : call.Operands.Count == 0 ? ForAll(shell) : ForEach(call);
            if (last is not null && idVariable.Name is not null)
            {
                shell.Assign(idVariable, new Scalar(last.Processes[^1].Id));
            }

            return status;
        }
        catch (OperationCanceledException) when (shell.Process.FatalSignal == 0)
        {
            return ExitState.SignalBase + shell.Process.FirstPending;
        }
    }

    private static (int, Job?) ForAll(Shell shell)
    {
        foreach (Job job in shell.Jobs.All.ToArray())
        {
            Finish(shell, job);
        }

        // Of the process substitutions, bash waits for the last only.
        shell.Jobs.LastSubstitution?.Wait(shell.Process.Interruption);
        shell.Jobs.ForgetStatuses();
        return (Status.Success, null);
    }

    private static (int, Job?) ForEach(Invocation call)
    {
        int status = Status.Success;
        Job? job = null;
        foreach (string word in call.Operands)
        {
            job = Find(call, word, out status);
            status = job is null ? status : Finish(call.Shell, job);
        }

        return (status, job);
    }

    private static (int, Job?) ForNext(Invocation call)
    {
        List<Job> candidates = call.Operands.Count == 0 ? [.. call.Shell.Jobs.All]
            : [.. call.Operands.Select(word => JobSpec.FindListed(call, word)).OfType<Job>()];
        CancellationToken interruption = call.Shell.Process.Interruption;
        for (SpinWait pause = default; candidates.Count > 0; pause.SpinOnce())
        {
            if (candidates.Find(job => job.IsDone) is { } done)
            {
                return (Finish(call.Shell, done), done);
            }

            interruption.ThrowIfCancellationRequested();
        }

        return (Status.NotFound, null);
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

    private static int Finish(Shell shell, Job job) => job switch
    {
        { IsDisowned: true } => Status.Success,
        { IsStopped: true } => ExitState.SignalBase + job.StopSignal,
        _ => Finish(shell, job, shell.Process.Interruption),
    };

    public static int Finish(Shell shell, Job job, CancellationToken cancellation)
    {
        ExitState exit = job.Wait(cancellation);
        if (shell.Jobs.All.Contains(job))
        {
            Array.ForEach(job.Processes, process => shell.AddChildTimes(process.Times));
            shell.Process.Signal(Signals.Child);
        }

        shell.Jobs.Retire(job);
        return exit.Status;
    }
}
