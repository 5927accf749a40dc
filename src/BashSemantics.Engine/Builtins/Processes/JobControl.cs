using BashSemantics.Engine.Execution;
using BashSemantics.Engine.Platform;
using BashSemantics.Engine.State;

namespace BashSemantics.Engine.Builtins;

/// <summary><c>fg</c> and <c>bg</c>: under <c>set -m</c>, let a job go on. The terminal is never handed over.</summary>
internal sealed class Resume(string name) : Builtin(name == "fg" ? "fg [job_spec]" : "bg [job_spec ...]")
{
    public override int Run(Invocation call)
    {
        if (call.AsksForHelp)
        {
            return call.ShowHelp();
        }

        if (!call.Shell.Is(SetOptions.Monitor))
        {
            return call.Fail("no job control");
        }

        if (call.Shell.IsSubshell && call.Shell.Jobs.All.Count == 0)
        {
            return call.Fail(call.Shell.TraceLevel > 0 && name == "fg" ? "no current jobs" : "no job control");
        }

        if (!call.TryParseOptions("", out _))
        {
            return Status.Misuse;
        }

        int status = Status.Success;
        foreach (string? spec in call.Operands.DefaultIfEmpty().Take(name == "fg" ? 1 : int.MaxValue))
        {
            status |= JobSpec.Find(call, call.Shell.Jobs.All, spec) switch
            {
                null => Status.Failure,
                { HasJobControl: false } job => call.Fail($"job {job.Number} started without job control"),
                { IsDone: true } => call.Fail("job has terminated"),
                Job job => name == "fg" ? InForeground(call, job) : InBackground(call, job),
            };
        }

        return status;
    }

    private static int InForeground(Invocation call, Job job)
    {
        call.WriteLine(job.Text);
        call.Shell.Output.Flush();
        call.Shell.Jobs.Signal(job, job.IsStopped ? Signals.Continue : 0);
        return Wait.Finish(call.Shell, job, call.Shell.Process.Termination);
    }

    private static int InBackground(Invocation call, Job job)
    {
        if (!job.IsStopped)
        {
            return call.Fail($"job {job.Number} already in background", Status.Success);
        }

        call.WriteLine($"[{job.Number}]{(call.Shell.Is(SetOptions.Posix) ? "" : call.Shell.Jobs.Marker(job).Trim())} {job.Text} &");
        call.Shell.Jobs.Signal(job, Signals.Continue);
        return Status.Success;
    }
}

/// <summary><c>suspend</c>: always refuses, as stopping the shell would stop its host.</summary>
internal sealed class Suspend() : Builtin("suspend [-f]")
{
    public override int Run(Invocation call)
    {
        if (!call.TryParseOptions("f", out BuiltinOptions options))
        {
            return Status.Misuse;
        }

        return call.Fail($"cannot suspend: {(options.Has('f') || call.Shell.Is(SetOptions.Monitor) ? "not supported" : "no job control")}");
    }
}
