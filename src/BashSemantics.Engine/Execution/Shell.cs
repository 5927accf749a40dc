using System.Runtime.CompilerServices;
using BashSemantics.Engine.Expansion;
using BashSemantics.Engine.Platform;
using BashSemantics.Engine.State;
using BashSemantics.Engine.Syntax;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Execution;

/// <summary>A jump in progress. Every node that runs others returns at once while there is one.</summary>
internal enum Flow { None, Break, Continue, Return, Exit }

/// <summary>A shell as commands see it: its state, and where execution stands.</summary>
internal sealed class Shell(FileContext files, LogicalProcess process, Runtime runtime) : ExpansionContext(files, process, runtime.Limits)
{
    private const int TicksBetweenChores = 256;
    private int ticks;
    private Blame blame;

    public Runtime Runtime
    {
        get;
        set
        {
            field = value;
            Observer = value.Observer;
            SetFlag(SetOptions.Observed, Observer is not null);
            SetFlag(SetOptions.Intercepted, value.HasMocks || Observer?.NeedsDetail == true);
        }
    } = runtime;

    public Observer? Observer { get; private set; }

    /// <summary>The command that started this shell, if it is a child shell in this process.</summary>
    public CommandSite? Caller { get; init; }

    /// <summary>Where the shell is now.</summary>
    public CommandSite Site => new(Command, Frame, Caller);

    public ref Blame Blame => ref blame;

    public Flow Flow { get; set; }

    /// <summary>The loops left to leave, or the status to return or exit with.</summary>
    public int FlowValue { get; set; }

    public int LoopDepth { get; set; }

    public int FunctionDepth { get; set; }

    /// <summary>What <see cref="ShellLimits.NestingDepth"/> limits.</summary>
    public int Nesting { get; set; }

    /// <summary>Above zero while a command's status is being tested, which turns off <c>set -e</c> and the ERR trap.</summary>
    public int ErrorsIgnored { get; set; }

    /// <summary>How many more times <c>set -x</c> repeats the first character of <c>PS4</c>.</summary>
    public int TraceLevel { get; set; }

    public bool IsSubshell => Process != MainProcess;

    /// <summary>The status of the current command's last <c>$(...)</c>, which is the status of a bare assignment.</summary>
    public int SubstitutionStatus { get; set; }

    /// <summary>The command that is all this shell has to run. If it is a program, that takes the shell's place.</summary>
    public Node? FinalCommand { get; set; }

    /// <summary>Whether its redirections are never undone, so that <c>$(f &gt;/dev/null &amp;)</c> does not wait for f.</summary>
    public bool KeepsFinalRedirections { get; set; }

    /// <summary>Whether this subshell is a stage of a foreground pipeline that is one simple command.</summary>
    public bool IsSimpleStage { get; set; }

    /// <summary>Set by <c>exec</c> for the command that ran it.</summary>
    public bool KeepsRedirections { get; set; }

    /// <summary>The descriptors of the process substitutions whose commands are still running, oldest first.</summary>
    public List<int>? SubstitutionDescriptors { get; set; }

    /// <summary>The input that the shell started with, which background jobs do not get.</summary>
    public OpenFile? StartingInput { get; set; }

    /// <summary>The innermost trap that is running.</summary>
    public RunningTrap? Trap { get; set; }

    public override int? RunningTrapNumber => Trap?.Number;

    /// <summary>True in a session, which outlives <c>exit</c>: its EXIT trap waits for the session's end.</summary>
    public bool DefersExitTrap { get; set; }

    /// <summary>
    /// True inside <c>eval</c>, <c>source</c>, <c>-c</c>, <c>$(...)</c> and a call with redirections. A failure that ends the shell
    /// leaves these before the EXIT trap runs.
    /// </summary>
    public bool UnwindsOnFailure { get; set; }

    /// <summary>Where <c>set -e</c> struck. The EXIT trap sees this stack, although the locals are gone.</summary>
    public CallFrame? FailedFrame { get; set; }

    /// <summary>How many <c>${ ...; }</c> are running, which <c>return</c> ends as it does a function.</summary>
    public int InShellSubstitutions { get; set; }

    public Coprocess? Coprocess { get; set; }

    /// <summary>How the program that took the shell's place ended.</summary>
    public ExitState? ReplacedBy { get; set; }

    /// <summary>What <c>local -</c> saved in the current function.</summary>
    public SetOptions? SavedOptions { get; set; }

    /// <summary>Replaced, never changed.</summary>
    public string[] DisabledBuiltins { get; set; } = [];

    /// <summary>What <c>complete</c> has recorded, which only that builtin understands. Replaced, never changed.</summary>
    public object? Completions { get; set; }

    /// <summary>The completion whose function is running, for <c>compopt</c>.</summary>
    public object? RunningCompletion { get; set; }

    public CpuTimes ChildTimes { get; private set; }

    public Shell Fork(ForkKind kind)
    {
        Process.MayBecomeProgram = false;
        CheckNextLevel();
        Output.Flush();
        var child = (Shell)MemberwiseClone();
        child.SeparateFromParent(kind);
        return child;
    }

    /// <summary>Comes before each level of nesting. Endless recursion finishes no command, so it must notice its end here.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void CheckNextLevel()
    {
        Limits.CheckNesting(Nesting + 1);
        LimitException.ProbeStack();
        if (Process.HasSignals && Process.Group.IsKilled)
        {
            Process.Termination.ThrowIfCancellationRequested();
        }
    }

    public Builtin? FindBuiltin(string name) => StringArrays.IndexOf(DisabledBuiltins, name) < 0 ? Runtime.Builtins.Find(name) : null;

    /// <summary>Records the end of a command that is no pipeline, for <c>$?</c> and <c>PIPESTATUS</c>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void SetCommandStatus(int status)
    {
        PipeStatus = null;
        Status = CommandStatus = status;
    }

    public void AddChildTimes(CpuTimes times) => ChildTimes = new CpuTimes(ChildTimes.User + times.User, ChildTimes.System + times.System);

    /// <summary>Starts a jump, and returns the status for the command that made it.</summary>
    public int Jump(Flow flow, int value)
    {
        Flow = flow;
        FlowValue = value;

        // `return 3` leaves $? alone until the function has ended, as a RETURN trap shows.
        return flow switch { Flow.Exit => value, Flow.Return => Status, _ => 0 };
    }

    /// <summary>For an error that ends a script in POSIX mode, and otherwise fails its command.</summary>
    public int FailOrEndIfPosix(int fatalStatus) =>
        Is(SetOptions.Posix) && !IsInteractive ? Jump(Flow.Exit, fatalStatus) : Execution.Status.Failure;

    /// <summary>Each turn of a loop and each call ticks, so that buffered output does not wait for a long computation.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Tick()
    {
        if ((++ticks & (TicksBetweenChores - 1)) == 0)
        {
            Output.FlushIfStale();
        }
    }

    public override string? AllowedProgram(string path, out string problem)
    {
        problem = $"{path}: restricted";
        if (!Is(SetOptions.Restricted))
        {
            return path;
        }

        if (ProgramRunner.IsPath(Platform, path))
        {
            return null;
        }

        // Bash keeps the bare name, and then runs the file of that name in the working directory.
        problem = $"{path}: not found";
        return ProgramRunner.Locator(this).Find(path)?.Path;
    }

    public override Errno ReadFile(string path, out string text) => Runtime.Scripts.Read(this, path, out text);

    public override void NoteAssignment(Variable variable) => Observer?.OnAssignment(this, variable);

    public override string SubstituteOutput(Substitution command) =>
        command.Command.Kind >= SubstitutionKind.InShell ? InShellSubstitution.Run(this, command) : CommandSubstitution.Run(this, command);

    public override string SubstituteProcess(Substitution command, bool isInput) => ProcessSubstitution.Start(this, command, isInput);

    protected override void SeparateFromParent(ForkKind kind)
    {
        base.SeparateFromParent(kind);
        FinalCommand = null;
        RunningCompletion = null;
        SubstitutionDescriptors = null;
        DefersExitTrap = IsSimpleStage = UnwindsOnFailure = false;
        Trap = Trap?.ForSubshell();
        ChildTimes = default;
        Flow = Flow.None;
        Nesting++;
    }
}
