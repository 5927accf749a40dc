using BashSemantics.Engine.Platform;
using BashSemantics.Engine.State;
using BashSemantics.Engine.Syntax;

namespace BashSemantics.Engine.Execution;

/// <summary>Each stage but the last runs on a thread of its own; the last runs on the caller's.</summary>
internal sealed class PipelineNode(Pipeline syntax, CompileOptions options) : Node
{
    private readonly Stage[] written = Compile(syntax, options);

    public static Stage[] Compile(Pipeline pipeline, CompileOptions options) =>
        Array.ConvertAll(pipeline.Stages, stage => new Stage(stage, options));

    /// <summary>The DEBUG trap of a simple command runs before the fork. Returns the stages to run, if any.</summary>
    public static Stage[]? Announce(Shell shell, Stage[] stages)
    {
        Stage[] chosen = stages;
        for (int i = 0; i < stages.Length && !shell.Is(SetOptions.NoExec); i++)
        {
            if (stages[i].Syntax is SimpleCommand command)
            {
                shell.Line = command.Line;
                shell.Command = command;
                if (!TrapRunner.BeforeCommand(shell))
                {
                    chosen = [.. chosen];
                    chosen[i] = stages[i].Emptied();
                }
            }
        }

        return shell.Flow == Flow.None && !shell.Is(SetOptions.NoExec) ? chosen : null;
    }

    /// <summary>Takes over <paramref name="input"/>, and returns what the last stage should read.</summary>
    public static OpenFile? StartLeadingStages(
        Shell shell, Stage[] stages, OpenFile? input, Func<Stage, Shell> fork, IChildProcess[] processes)
    {
        OpenFile? unused = input;
        try
        {
            shell.Limits.CheckJobs(stages.Length - 1);
            for (int i = 0; i < stages.Length - 1; i++)
            {
                Shell child = fork(stages[i]);
                child.Files.Descriptors.Set(0, unused);
                (unused, OpenFile output) = MemoryPipe.Create(shell.Platform);
                child.Files.Descriptors.Set(1, output);
                processes[i] = ShellLifetime.Start(child, stages[i].Body);
            }

            OpenFile? lastInput = unused;
            unused = null;
            return lastInput;
        }
        finally
        {
            unused?.Release();
        }
    }

    public override int Run(Shell shell)
    {
        if (Announce(shell, written) is not { } stages)
        {
            return Status.Success;
        }

        bool endsHere = shell.Is(Shopt.LastPipe) && !shell.Is(SetOptions.Monitor);
        var processes = new IChildProcess[stages.Length - 1];
        ForkKind kind = endsHere ? ForkKind.Detached : ForkKind.Awaited;
        OpenFile? input = StartLeadingStages(shell, stages, shell.Descriptor(0)?.Retain(), stage => stage.Fork(shell, kind), processes);
        int[] statuses = new int[stages.Length];
        int status = endsHere ? RunLastHere(shell, stages[^1], input) : RunLastForked(shell, stages[^1], input);
        statuses[^1] = status;
        for (int i = processes.Length - 1; i >= 0; i--)
        {
            statuses[i] = processes[i].Wait(shell.Process.Termination).Status;
            if (status == Status.Success && shell.Is(SetOptions.PipeFail))
            {
                status = statuses[i];
                shell.Blame.Adopt(shell, (processes[i] as LogicalProcess)?.Culprit);
            }

            shell.AddChildTimes(processes[i].Times);
            shell.Process.Table.Remove(processes[i]);
        }

        shell.Process.CatchUp();
        shell.PipeStatus = statuses;
        shell.Status = status;
        if (stages[^1].IsParenthesized && !endsHere)
        {
            // `a | (false)` fires the ERR trap twice: for the subshell, and for the pipeline.
            TrapRunner.AfterCommand(shell, shell.Line, shell.Traps);
        }

        TrapRunner.AfterCommand(shell, shell.Line, shell.Traps);
        return status;
    }

    private static int RunLastForked(Shell shell, Stage last, OpenFile? input)
    {
        Shell child = last.Fork(shell, ForkKind.Awaited);
        child.Files.Descriptors.Set(0, input);
        ExitState exit = ShellLifetime.RunInForeground(shell, child, last.Body);
        shell.Blame.Adopt(shell, child.Process.Culprit);
        return exit.Status;
    }

    private static int RunLastHere(Shell shell, Stage last, OpenFile? input)
    {
        var saved = new SavedDescriptors();
        saved.Replace(shell, 0, input);
        try
        {
            return last.InCurrentShell(shell).Run(shell);
        }
        finally
        {
            saved.Restore(shell);
        }
    }
}
