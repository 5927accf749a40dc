using BashSemantics.Engine.Expansion;
using BashSemantics.Engine.Platform;
using BashSemantics.Engine.State;
using BashSemantics.Engine.Syntax;

namespace BashSemantics.Engine.Execution;

/// <summary><c>( ... )</c>, with any redirections inside.</summary>
internal sealed class SubshellNode(Command syntax, Command inner, CompileOptions options) : Node
{
    private Node? body;

    public override int Run(Shell shell)
    {
        if (shell.Is(SetOptions.NoExec))
        {
            return Status.Success;
        }

        shell.Line = syntax.Line;
        shell.Command = syntax;
        body ??= CommandCompiler.Compile(inner, options);
        Shell child = shell.Fork(ForkKind.Awaited);
        child.LoopDepth = shell.Compatibility <= 44 ? shell.LoopDepth : 0;
        child.SubshellLevel++;
        if (syntax is RedirectedCommand)
        {
            // The redirections are the subshell's own, so its EXIT trap runs inside them.
            child.FinalCommand = ProcessSubstitutionScope.Unwrap(body);
            child.KeepsFinalRedirections = true;
        }

        child.ForgetJobs();
        child.Files.Descriptors.ClosePrivate();
        ExitState exit = ShellLifetime.RunInForeground(shell, child, body);
        shell.Blame.Adopt(shell, child.Process.Culprit);
        ProgramRunner.ReportDeath(shell, child.Process, exit);
        shell.SetCommandStatus(exit.Status);
        TrapRunner.AfterCommand(shell, syntax.Line, shell.Traps);
        return exit.Status;
    }
}

/// <summary><c>command &amp;</c></summary>
internal sealed class BackgroundNode(Command syntax, CompileOptions options) : Node
{
    // `! true &` ends with 0: nobody is left to negate it.
    private readonly Stage[] written = syntax is Pipeline { Stages.Length: > 0, Timing: Timing.None } pipeline
        ? PipelineNode.Compile(pipeline, options)
        : [new Stage(syntax, options)];

    public override int Run(Shell shell)
    {
        if (PipelineNode.Announce(shell, written) is not { } stages)
        {
            return Status.Success;
        }

        OpenFile? input = shell.Descriptor(0)?.Retain();
        if (input == shell.StartingInput && !shell.Is(SetOptions.Monitor))
        {
            input?.Release();
            shell.Files.Open("/dev/null", OpenMode.Read, shell.Process.Termination, out input);
        }

        var processes = new IChildProcess[stages.Length];
        JobGroup? group = null;
        input = PipelineNode.StartLeadingStages(shell, stages, input, stage => stage.ForkJob(shell, ref group), processes);
        Shell last = stages[^1].ForkJob(shell, ref group);
        last.Files.Descriptors.Set(0, input);
        shell.LastBackground = processes[^1] = ShellLifetime.Start(last, stages[^1].Body);
        shell.Jobs.Add(new Job(shell.Jobs.NextNumber, processes, syntax, shell.Is(SetOptions.PipeFail)) { Group = group });
        shell.Status = Status.Success;
        TrapRunner.HandleSignals(shell);
        return Status.Success;
    }
}

internal sealed class CoprocNode(CoprocCommand syntax, CompileOptions options) : Node
{
    private readonly Stage stage = new(syntax.Body, options);

    public override int Run(Shell shell)
    {
        shell.Line = syntax.Line;
        var name = Name.Of(syntax.Name is null ? "COPROC" : WordCompiler.Compile(syntax.Name, WordContext.Unquoted).Text(shell));
        if (!name.IsIdentifier)
        {
            shell.Report($"`{name}': not a valid identifier");
            return shell.Status = Status.Failure;
        }

        JobGroup? group = null;
        Shell child = stage.ForkJob(shell, ref group);
        (OpenFile fromChild, OpenFile childOutput) = MemoryPipe.Create(shell.Platform);
        (OpenFile childInput, OpenFile toChild) = MemoryPipe.Create(shell.Platform);
        child.Files.Descriptors.Set(0, childInput);
        child.Files.Descriptors.Set(1, childOutput);

        // Bash counts down from 63, and the child's two ends take the numbers between.
        int reader = ProcessSubstitution.FreeDescriptor(shell, ProcessSubstitution.FirstDescriptor);
        int writer = ProcessSubstitution.FreeDescriptor(shell, reader - 3);
        shell.Files.Descriptors.SetPrivate(reader, fromChild);
        shell.Files.Descriptors.SetPrivate(writer, toChild);
        LogicalProcess process = ShellLifetime.Start(child, stage.Body);
        shell.LastBackground = process;
        Target target = shell.Resolve(name);
        var coprocess = new Coprocess(target.Subscript is null ? target.Name : name, reader, writer);
        shell.Jobs.Add(new Job(shell.Jobs.NextNumber, [process], syntax, pipeFail: false)
        {
            Group = group,
            CleanUp = owner =>
            {
                owner.Files.Descriptors.ClosePrivate(fromChild);
                owner.Files.Descriptors.ClosePrivate(toChild);
                coprocess.Forget((Shell)owner);
            },
        });
        coprocess.Announce(shell, process.Id);
        return shell.Status = Status.Success;
    }
}
