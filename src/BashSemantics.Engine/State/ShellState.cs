using System.Runtime.CompilerServices;
using BashSemantics.Engine.Platform;
using BashSemantics.Engine.Syntax;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.State;

/// <summary>
/// All that bash keeps per process. It is data: the rules live in the layers above. Whatever a fork shares is immutable or
/// copied on write, so forking is little more than copying these fields.
/// </summary>
internal abstract class ShellState : IParserContext
{
    private RandomSequence random;
    private FileContext files;
    private SetOptions options = SetOptions.Default;
    private ulong shopts = OptionNames.DefaultShopts;
    private TrapTable traps = TrapTable.Empty;
    private JobTable? jobs;
    private HistoryList? history;
    private string? lastArgument, lastArgumentTail;

    protected ShellState(FileContext files, LogicalProcess process, ShellLimits limits)
    {
        this.files = files;
        Process = MainProcess = process;
        Limits = limits;
        WorkingDirectory = files.Directory;
        Variables = new VariableTable(this, Ownership);
        Functions = new FunctionTable(Ownership);
        Output = new ShellOutput(this);
    }

    public Ownership Ownership { get; private set; } = new();

    public VariableTable Variables { get; private set; }

    public FunctionTable Functions { get; private set; }

    public ShellOutput Output { get; private set; }

    public LogicalProcess Process { get; set; }

    /// <summary>The process that <c>$$</c> names.</summary>
    public LogicalProcess MainProcess { get; set; }

    public ShellLimits Limits { get; set; }

    public IPlatform Platform => files.Platform;

    /// <summary>Whoever reaches for files could see the order of output, so this flushes it first.</summary>
    public FileContext Files
    {
        get
        {
            Output.Flush();
            return files;
        }
    }

    public TrapTable Traps
    {
        get => traps;
        set
        {
            traps = value;
            Process.Ignored = value.Ignored | (IgnoredInBackground & ~value.Caught);
            Process.Caught = value.Caught;
            SetFlag(SetOptions.DebugTrap, value[TrapTable.Debug] is { Length: > 0 });
        }
    }

    /// <summary>Signals that were ignored when the shell started, which a script cannot trap.</summary>
    public ulong IgnoredOnEntry { get; set; }

    /// <summary>A background job ignores Ctrl+C unless it traps it.</summary>
    public ulong IgnoredInBackground { get; set; }

    /// <summary><c>$0</c></summary>
    public string ScriptName { get; set; } = "bash";

    /// <summary>The name that the shell was started under, which a script's name does not replace.</summary>
    public string ShellName { get; set; } = "bash";

    public ArgumentList Arguments { get; set; } = ArgumentList.Empty;

    /// <summary>The bottom of <c>BASH_ARGV</c>: the arguments when a script first asked for it or turned on <c>extdebug</c>.</summary>
    public ArgumentList? OutermostArguments { get; set; }

    /// <summary>The innermost call when <c>extdebug</c> was turned on. Only later calls show their arguments.</summary>
    public CallFrame? UndebuggedFrame { get; set; }

    /// <summary><c>$?</c></summary>
    public int Status { get; set; }

    /// <summary><c>PIPESTATUS</c> after a pipeline; null after a single command, which leaves <see cref="CommandStatus"/>.</summary>
    public int[]? PipeStatus { get; set; } = [];

    public int CommandStatus { get; set; }

    /// <summary><c>$_</c></summary>
    public string LastArgument
    {
        get => lastArgument + lastArgumentTail;
        set => (lastArgument, lastArgumentTail) = (value, null);
    }

    /// <summary>The process that <c>$!</c> names.</summary>
    public IChildProcess? LastBackground { get; set; }

    public JobTable Jobs => jobs ??= new JobTable(this);

    public HistoryList History => history ??= new HistoryList();

    /// <summary>The number of the running command's entry, as <c>\!</c> in a prompt shows it.</summary>
    public long HistoryNumber => Is(SetOptions.History) || history?.Count > 0 ? History.FirstNumber + Math.Max(0, History.Count - 1) : 1;

    /// <summary>How many commands the shell has read, for a prompt.</summary>
    public int CommandNumber { get; set; }

    /// <summary>What <c>$-</c> shows beside the options: <c>c</c>, <c>s</c>, <c>i</c> or <c>r</c>.</summary>
    public string InvocationLetters { get; set; } = "";

    /// <summary>Under <c>-i</c>, an error that would end a script ends only its command.</summary>
    public bool IsInteractive => InvocationLetters.Contains('i', StringComparison.Ordinal) && Process == MainProcess;

    public int Line { get; set; }

    /// <summary>The command that is running.</summary>
    public Command? Command { get; set; }

    /// <summary>The builtin that is running, or <c>((</c>. Some errors of assignment start with it.</summary>
    public string? CommandName { get; set; }

    /// <summary>True while <c>command</c> runs a builtin. In POSIX mode, <c>command eval</c> survives a failed assignment.</summary>
    public bool IsShielded { get; set; }

    /// <summary>In an <c>eval</c>, <c>source</c> or <c>command</c> whose status is tested, errors ignore <c>set -e</c>.</summary>
    public bool IsInTestedBuiltin { get; set; }

    /// <summary>While a trap runs, the command that it interrupted.</summary>
    public Command? TrappedCommand { get; set; }

    /// <summary><c>$BASH_COMMAND</c></summary>
    public string CommandText => (TrappedCommand ?? Command) is { } command ? CommandHeading.Of(command) : "";

    public CallFrame? Frame { get; set; }

    public int SubshellLevel { get; set; }

    /// <summary><c>$BASH_TRAPSIG</c></summary>
    public virtual int? RunningTrapNumber => null;

    public ref RandomSequence Random => ref random;

    public long SecondsOrigin { get; set; } = DateTimeOffset.UtcNow.ToUnixTimeSeconds();

    /// <summary>Whether the locale counts bytes; otherwise text is UTF-8.</summary>
    public bool UsesBytes { get; set; }

    /// <summary>Whether <c>\u00e9</c> stays an escape. That goes by the locale's name, even if it is not installed.</summary>
    public bool LacksUnicode { get; set; }

    /// <summary>The locale that orders text; null where bytes do.</summary>
    public Locale? Collation { get; set; }

    /// <summary>Null where numbers are written as in C.</summary>
    public NumberPunctuation? Punctuation { get; set; }

    /// <summary>The directory by the path that <c>cd</c> took, links and all.</summary>
    public string WorkingDirectory { get; set; }

    /// <summary>What <c>pushd</c> saved, newest first. Replaced, never changed.</summary>
    public string[] DirectoryStack { get; set; } = [];

    /// <summary>Replaced, never changed.</summary>
    public AssociativeArray? Aliases { get; set; }

    public HashedCommands? HashedCommands { get; set; }

    /// <summary>What <c>ulimit</c> changed. Replaced, never changed.</summary>
    public IReadOnlyDictionary<Resource, ResourceLimit>? ResourceLimits { get; set; }

    /// <summary>Inherited <c>name=value</c> entries whose names no variable can have. Programs get them back.</summary>
    public string[] ForeignEnvironment { get; set; } = [];

    public OptionCursor? OptionCursor { get; set; }

    /// <summary>The release that <c>BASH_COMPAT</c> asks for, as 52 for 5.2.</summary>
    public int Compatibility { get; set; } = BashVersion.Level;

    public int TraceDescriptor { get; set; } = 2;

    /// <summary>Under <c>-D</c>, it is given each <c>$"text"</c> and its line, and nothing is translated.</summary>
    public Action<string, int>? TranslationListener { get; set; }

    bool IParserContext.ExtendedGlob => Is(Shopt.ExtGlob);

    bool IParserContext.ExtendedQuotes => Is(Shopt.ExtQuote) || Is(SetOptions.Posix);

    bool IParserContext.ExpandsTranslations => !Is(Shopt.NoExpand_Translation);

    bool IParserContext.Posix => Is(SetOptions.Posix);

    bool IParserContext.ExpandsAliases => Aliases?.Count > 0 && Is(Shopt.Expand_Aliases);

    /// <summary>The file that error messages name.</summary>
    public string SourceName => Frame?.Source is { Length: > 0 } source ? source : ScriptName;

    public SetOptions Options => options;

    public bool ExitsOnError => Is(SetOptions.ErrExit) && !IsInTestedBuiltin;

    private string LinePrefix => Is(Shopt.Gnu_ErrFmt) ? "" : " line ";

    /// <summary>What a person has typed has no line worth naming.</summary>
    private bool NamesLines =>
        !InvocationLetters.Contains('i', StringComparison.Ordinal) || Frame?.Kind is FrameKind.Script or FrameKind.Sourced;

    /// <summary><c>bash -c ': ${x?}'</c> exits with 127, but a script or a subshell with 1.</summary>
    public int FatalStatus =>
        InvocationLetters.Contains('c', StringComparison.Ordinal) && Process == MainProcess && !Is(SetOptions.ErrExit) ? 127 : 1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Is(SetOptions any) => (options & any) != 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Is(Shopt option) => (shopts & (1UL << (int)option)) != 0;

    /// <summary>Sets only the flag; <see cref="OptionChanges"/> also applies what follows from it.</summary>
    public void SetFlag(SetOptions option, bool on) => options = on ? options | option : options & ~option;

    public void SetFlag(Shopt option, bool on) => shopts = on ? shopts | (1UL << (int)option) : shopts & ~(1UL << (int)option);

    /// <summary>Sets <c>$_</c> to two texts that are joined only if it is read.</summary>
    public void SetLastArgument(string head, string? tail) => (lastArgument, lastArgumentTail) = (head, tail);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void ClearLastArgument() => (lastArgument, lastArgumentTail) = (null, null);

    /// <summary>Looks without flushing output.</summary>
    public OpenFile? Descriptor(int number) => files.Descriptors[number];

    /// <summary>The first descriptor from <paramref name="lowest"/> up that is not open.</summary>
    public int FreeDescriptor(int lowest)
    {
        while (Descriptor(lowest) is not null)
        {
            lowest++;
        }

        return lowest;
    }

    /// <summary>The text of one of the shell's own variables, such as <c>HOME</c>.</summary>
    public string? Value(string name) => Name.Find(name) is { } known ? Variables[known]?.Text : null;

    /// <summary>Hands the value and attributes of a binding whose scope has closed to the one that it hid.</summary>
    public abstract void Keep(Variable closed);

    /// <summary>Reads a whole file as a script is read. A shell that runs nothing reads nothing.</summary>
    public virtual Errno ReadFile(string path, out string text)
    {
        text = "";
        return Errno.PermissionDenied;
    }

    /// <summary>What the hash table may hold for a path that a script gives. A restricted shell takes only names on <c>PATH</c>.</summary>
    public abstract string? AllowedProgram(string path, out string problem);

    public void Report(string message) => Report(Line, message);

    public void Report(int line, string message) =>
        Output.Write(2, NamesLines ? $"{SourceName}:{LinePrefix}{line}: {message}\n" : $"{ShellName}: {message}\n");

    /// <summary>Reports an error under <see cref="CommandName"/>. Unlike the shell's own messages, these ignore gnu_errfmt.</summary>
    public void ReportInCommand(string message) => ReportAs(CommandName, message);

    public void ReportAs(string? command, string message)
    {
        string place = NamesLines ? $"{SourceName}: line {Line}" : ShellName;
        Output.Write(2, command is null ? $"{place}: {message}\n" : $"{place}: {command}: {message}\n");
    }

    public void ReportInvalidName(string name) => ReportInCommand($"`{name}': not a valid identifier");

    /// <param name="label">What the messages name after the file, such as <c>eval</c>.</param>
    /// <param name="firstLine">What to add to their lines.</param>
    public void Report(SyntaxException error, string? label, int firstLine = 0)
    {
        string place = label is null ? $"{SourceName}:" : $"{SourceName}: {label}:";
        foreach (SyntaxMessage message in ShownMessages(error))
        {
            string line = NamesLines ? $"{LinePrefix}{firstLine + message.Line}:" : "";
            Output.Write(2, $"{place}{line} {message.Text}\n");
        }
    }

    /// <summary>For a subshell that does not show its parent's jobs.</summary>
    public void ForgetJobs() => jobs = null;

    /// <summary>Reports an error after which the command goes on, unless <c>set -e</c> is on. Then it throws, even in a test.</summary>
    public void ReportError(string message)
    {
        Report(message);
        if (ExitsOnError)
        {
            throw new ShellAbortException(AbortScope.Shell) { EndsInPlace = true };
        }
    }

    /// <summary>Reports an error that drops the current command; throw the result.</summary>
    public ShellAbortException Abort(string? message, Fatality fatality = Fatality.UnderErrExit, int status = 1)
    {
        if (message is not null)
        {
            Report(message);
        }

        if (fatality.HasFlag(Fatality.UnderErrExit) && ExitsOnError)
        {
            return new ShellAbortException(AbortScope.Shell) { EndsInPlace = true };
        }

        return fatality.HasFlag(Fatality.InPosixMode) && Is(SetOptions.Posix) && !IsInteractive
            ? new ShellAbortException(AbortScope.Shell, FatalStatus)
            : new ShellAbortException(AbortScope.Command, status);
    }

    /// <summary>After an assignment has failed and said why; throw the result.</summary>
    public ShellAbortException AbortAssignment() => Abort(null, IsShielded ? Fatality.Never : Fatality.InPosixMode);

    /// <summary>Reports an error that ends the shell; throw the result.</summary>
    public ShellAbortException Fatal(string message, bool inPlace = false)
    {
        Report(message);
        return IsInteractive && !Is(SetOptions.ErrExit)
            ? new(AbortScope.TopLevelCommand)
            : new(AbortScope.Shell, FatalStatus) { EndsInPlace = inPlace || ExitsOnError };
    }

    string? IParserContext.Translate(string text, int line)
    {
        TranslationListener?.Invoke(text, line);
        return TranslationListener is null ? MessageCatalog.Translate(this, text) : null;
    }

    string? IParserContext.FindAlias(string name) => Aliases?[name];

    void IParserContext.Warn(int line, string message) => Report(line, $"warning: {message}");

    /// <summary>Under <c>set -e</c> the first message ends the shell. A person need not be shown the line just typed.</summary>
    private IEnumerable<SyntaxMessage> ShownMessages(SyntaxException error) =>
        ExitsOnError ? error.Messages.Take(1) : error.Messages.Where(message => NamesLines || message.Text is not ['`', ..]);

    /// <summary>Turns a memberwise clone into a process of its own.</summary>
    protected virtual void SeparateFromParent(ForkKind kind)
    {
        files = Files.Copy();
        Ownership = Ownership.Fork(kind);
        Variables = Variables.Fork(this, Ownership);
        Functions = Functions.Fork(Ownership);
        Output = new ShellOutput(this);
        Process = Process.CreateChild();
        Traps = traps.ForSubshell(Is(SetOptions.ErrTrace), Is(SetOptions.FuncTrace));
        random = default;
        jobs = jobs?.ForSubshell(this);
        history = history?.Copy();
    }
}
